using System.Globalization;

namespace PortfolioOpt.Reports;

/// <summary>The unit of means and risks, and how people read it: percent of the capital, or money.</summary>
internal sealed record Units(bool IsMoney, int? PeriodsPerYear)
{
    private const int Digits = 3;
    private const int LeastDecimals = 2;
    private const int MostDecimals = 8;
    private const double Huge = 1e12;

    public static Units Fractions { get; } = new(IsMoney: false, PeriodsPerYear: null);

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

    public string Format(double value) => Format([value])[0];

    /// <summary>Values with common decimals, enough for three digits of the typical one.</summary>
    public string[] Format(IEnumerable<double> values)
    {
        double[] shown = [.. values.Select(value => value * Scale)];
        double[] sizes =
        [
            .. shown
                .Where(double.IsFinite)
                .Select(Math.Abs)
                .Where(size => size >= Math.Pow(10, -2 * MostDecimals + Digits))
                .Order(),
        ];
        int decimals =
            sizes.Length == 0
                ? LeastDecimals
                : Math.Max(LeastDecimals, Digits - 1 - (int)Math.Floor(Math.Log10(sizes[sizes.Length / 2])));
        string suffix = IsMoney ? "" : "%";
        return Array.ConvertAll(shown, value =>
            double.IsFinite(value) && value != 0 && (decimals > MostDecimals || Math.Abs(value) >= Huge)
                ? Invariant($"{value:0.00e+0}{suffix}")
                : Fixed(value, Math.Min(decimals, MostDecimals), suffix)
        );
    }

    public Column Column(string header, IEnumerable<double> values) => Formats.Column.Figures(header, Format(values));

    /// <summary>The mean, and the mean times the periods in a year where that number is known.</summary>
    public IEnumerable<Column> MeanColumns(IEnumerable<double> means) =>
        PeriodsPerYear is int periods and > 1
            ? [Column("Mean", means), Column("Annual mean", means.Select(mean => mean * periods))]
            : [Column("Mean", means)];
}
