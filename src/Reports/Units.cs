using System.Globalization;
using PortfolioOpt.Analysis;

namespace PortfolioOpt.Reports;

/// <summary>The unit of means and risks, and how people read it: percent of the capital, or money.</summary>
internal sealed record Units(bool IsMoney, int? PeriodsPerYear)
{
    private const int Digits = 3;
    private const int LeastDecimals = 2;
    private const int MostDecimals = 8;

    // From this size on, a value is written with an exponent.
    private const double Huge = 1e12;

    // Smaller values are rounding noise, and have no say in the number of decimals.
    private static readonly double Negligible = Math.Pow(10, (-2 * MostDecimals) + Digits);

    public static Units Fractions { get; } = new(IsMoney: false, PeriodsPerYear: null);

    public static Units Money { get; } = new(IsMoney: true, PeriodsPerYear: null);

    /// <summary>What a value is multiplied by to be shown.</summary>
    public double Scale => IsMoney ? 1 : 100;

    /// <summary>The unit in a few words, for an axis: <c>% per period</c>.</summary>
    public string Label => IsMoney ? "money per period" : "% per period";

    /// <summary>What else a reader must know to read the figures, such as a benchmark; null for nothing.</summary>
    public string? Remark { get; init; }

    /// <summary>The sentence that goes with a table.</summary>
    public string Caption =>
        $"Means and risks are {(IsMoney ? "in money units " : "")}per period of the data"
        + (PeriodsPerYear is int periods ? Invariant($" ({periods} a year).") : ".")
        + (Remark is null ? "" : $" {Remark}");

    /// <summary>A number with fixed decimals, never a negative zero.</summary>
    public static string Fixed(double value, int decimals, string suffix = "")
    {
        if (!double.IsFinite(value))
        {
            return value > 0 ? "infinite" : "n/a";
        }

        string text = value.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
        return (text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-')) + suffix;
    }

    /// <summary>A fraction that is not a return, such as a weight.</summary>
    public static string Percent(double share, int decimals = 1) => Fixed(100 * share, decimals, "%");

    /// <summary>A setting as a percentage, with up to six digits and no trailing zeros: <c>2.5%</c>.</summary>
    public static string StatedPercent(double share) => Invariant($"{100 * share:G6}%");

    public string Format(double value) => Format([value])[0];

    /// <summary>Values with common decimals, enough for three digits of the typical one.</summary>
    public string[] Format(IEnumerable<double> values)
    {
        double[] shown = [.. values.Select(value => value * Scale)];
        int decimals = DecimalsFor(shown);
        return Array.ConvertAll(shown, value => Show(value, decimals));
    }

    public Column Column(string header, IEnumerable<double> values) => Formats.Column.Figures(header, Format(values));

    /// <summary>The mean, and the mean times the periods in a year where that number is known.</summary>
    public IEnumerable<Column> MeanColumns(IEnumerable<double> means) =>
        [Column("Mean", means), .. AnnualColumns("Annual mean", means)];

    /// <summary>
    /// Means times the periods in a year; nothing where that number is unknown. Such a sum can pass the whole capital.
    /// It is then labelled as a sum, and a loss of that size has the compounded one beside it.
    /// </summary>
    public IEnumerable<Column> AnnualColumns(string header, IEnumerable<double> means)
    {
        if (PeriodsPerYear is not (int periods and > 1))
        {
            yield break;
        }

        double[] sums = [.. means.Select(mean => mean * periods)];
        bool passesCapital = !IsMoney && sums.Any(sum => Math.Abs(sum) >= 1);
        yield return Column(passesCapital ? $"{header} (summed)" : header, sums);

        string Compounded(double mean) => mean < 0 ? Percent(Math.Pow(Math.Max(1 + mean, 0), periods) - 1, 2) : "-";
        if (passesCapital && sums.Min() <= -1)
        {
            yield return Formats.Column.Figures("Annual (compounded)", means.Select(Compounded));
        }
    }

    /// <summary>The sentence for a table that shows a loss of more than the capital, given its cause.</summary>
    public static string BeyondCapital(string cause) =>
        $"A loss of more than the capital comes from {cause}, which knows no floor. "
        + "Without borrowing or short sales, no more than the capital can be lost.";

    /// <summary>A column per measure, with the compounded figures beside a drawdown.</summary>
    public IEnumerable<Column> RiskColumns(IReadOnlyList<NamedMeasure> measures, IEnumerable<RiskScores> rows)
    {
        Column Under(NamedMeasure measure, int m) => Column(measure.Title, rows.Select(row => row.Values[m]));
        return new DrawdownFormats(measures, this).Beside(Under, rows);
    }

    private static int DecimalsFor(double[] values)
    {
        double[] sizes = [.. values.Where(double.IsFinite).Select(Math.Abs).Where(size => size >= Negligible).Order()];
        if (sizes.Length == 0)
        {
            return LeastDecimals;
        }

        double median = sizes[sizes.Length / 2];
        return Math.Max(LeastDecimals, Digits - 1 - (int)Math.Floor(Math.Log10(median)));
    }

    private string Show(double value, int decimals)
    {
        string suffix = IsMoney ? "" : "%";
        bool needsExponent = decimals > MostDecimals || Math.Abs(value) >= Huge;
        return needsExponent && double.IsFinite(value) && value != 0
            ? Invariant($"{value:0.00e+0}{suffix}")
            : Fixed(value, Math.Min(decimals, MostDecimals), suffix);
    }
}
