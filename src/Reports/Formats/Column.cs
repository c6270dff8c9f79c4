namespace PortfolioOpt.Reports.Formats;

/// <summary>A column of a table for people. Figures are set flush right.</summary>
internal sealed record Column(string Header, IReadOnlyList<string> Cells, bool IsFigures)
{
    public static Column Text(string header, IEnumerable<string> cells) => new(header, [.. cells], IsFigures: false);

    public static Column Figures(string header, IEnumerable<string> cells) => new(header, [.. cells], IsFigures: true);

    public static Column Figures(string header, IEnumerable<int> counts) =>
        Figures(header, counts.Select(count => Invariant($"{count}")));
}
