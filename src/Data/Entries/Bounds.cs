namespace PortfolioOpt.Data;

/// <summary>The numbers that a field takes, and how a refusal describes them.</summary>
internal sealed record Bounds(Func<double, bool> Holds, string Wanted)
{
    public static Bounds Any { get; } = new(double.IsFinite, "a finite number");

    public static Bounds Positive { get; } = new(x => x > 0 && double.IsFinite(x), "a number above 0");

    public static Bounds NotNegative { get; } = new(x => x >= 0 && double.IsFinite(x), "a number of 0 or more");

    public static Bounds Share { get; } = new(x => x is >= 0 and <= 1, "a fraction from 0 to 1 (0.05 is 5%)");

    public static Bounds Signed { get; } = new(x => x is >= -1 and <= 1, "a fraction from -1 to 1 (0.05 is 5%)");

    public static Bounds Volatility { get; } =
        new(x => x is >= 0 and < 5, "a fraction of 0 or more and below 5 (0.2 is 20%)");

    /// <summary>Checks a number that was given in code.</summary>
    public void Check(double? value, string name)
    {
        if (value is double number && !Holds(number))
        {
            throw new Measures.InputException($"{name} is {Wording.Number(number)}. Give {Wanted}.");
        }
    }
}
