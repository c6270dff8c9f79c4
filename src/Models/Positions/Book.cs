namespace PortfolioOpt.Data.Positions;

/// <summary>
/// Positions, the prices that they depend on, and the horizon of their risk. All money is in one currency, and times
/// are in years.
/// </summary>
/// <param name="Factors">The stocks and exchange rates.</param>
/// <param name="Positions">What is held.</param>
/// <param name="HorizonDays">The horizon, in days.</param>
/// <param name="DaysPerYear">
/// How many such days make a year: 365 for calendar days, or about 252 for trading days.
/// </param>
public sealed record Book(
    IReadOnlyList<Factor> Factors,
    IReadOnlyList<Position> Positions,
    double HorizonDays,
    double DaysPerYear
)
{
    /// <summary>The continuously compounded interest rate per year. Options need it.</summary>
    public double? Rate { get; init; }

    /// <summary>
    /// Correlations of the factors' log returns. A pair that is not listed is taken from the history, or is 0 without
    /// one.
    /// </summary>
    public IReadOnlyList<(string First, string Second, double Value)> Correlations { get; init; } = [];

    /// <summary>What messages call the book, such as the name of its file.</summary>
    public string Source { get; init; } = "positions";

    /// <summary>The horizon, in years.</summary>
    public double Horizon => HorizonDays / DaysPerYear;
}
