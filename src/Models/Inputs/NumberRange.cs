using PortfolioOpt.Measures;

namespace PortfolioOpt.Models;

/// <summary>The numbers that a parameter may take.</summary>
/// <param name="Contains">Whether a number is allowed.</param>
/// <param name="Description">What a refusal asks for instead.</param>
internal sealed record NumberRange(Func<double, bool> Contains, string Description)
{
    public static NumberRange Finite { get; } = new(double.IsFinite, "a finite number");

    public static NumberRange Positive { get; } = new(x => x > 0 && double.IsFinite(x), "a number above 0");

    public static NumberRange NotNegative { get; } = new(x => x >= 0 && double.IsFinite(x), "a number of 0 or more");

    public static NumberRange Share { get; } = new(x => x is >= 0 and <= 1, "a fraction from 0 to 1 (0.05 is 5%)");

    public static NumberRange SignedFraction { get; } =
        new(x => x is >= -1 and <= 1, "a fraction from -1 to 1 (0.05 is 5%)");

    public static NumberRange Volatility { get; } =
        new(x => x is >= 0 and < 5, "a fraction of 0 or more and below 5 (0.2 is 20%)");

    public static NumberRange DaysPerYear { get; } =
        new(x => x is >= 200 and <= 366, "365 for calendar days, or about 252 for trading days");

    public static NumberRange YearsAhead { get; } =
        new(x => x is > 0 and <= 50, "the years from today, above 0 and at most 50 (0.25 is three months)");

    /// <summary>Refuses a number outside the range. Null, for a number that was not given, passes.</summary>
    public void Check(double? value, string name)
    {
        if (value is double number && !Contains(number))
        {
            throw new InputException($"{name} is {MessageText.Number(number)}. Give {Description}.");
        }
    }
}
