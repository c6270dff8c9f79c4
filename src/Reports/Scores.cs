using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports;

/// <summary>The risk of one position under every measure asked for, and why any of the values is not finite.</summary>
internal sealed record Scores(double[] Values, string[] Notes)
{
    public static Scores Of(PortfolioProblem problem, IReadOnlyList<NamedMeasure> measures, AssetVector weights) =>
        Of(problem, measures, weights, [.. measures.Select(each => problem.RiskOf(each.Measure, weights))]);

    /// <summary>Adds the reasons to values that are already known.</summary>
    public static Scores Of(
        PortfolioProblem problem,
        IReadOnlyList<NamedMeasure> measures,
        AssetVector weights,
        double[] values
    )
    {
        string Reason(NamedMeasure each) =>
            (problem.Scenarios is { } scenarios ? each.Measure.Explain(scenarios.OutcomesOf(weights)) : null)
            ?? $"{each.Title} has no finite value.";
        return new Scores(values, [.. measures.Where((_, i) => !double.IsFinite(values[i])).Select(Reason)]);
    }

    /// <summary>A column per measure.</summary>
    public static IEnumerable<Column> Columns(
        IReadOnlyList<NamedMeasure> measures,
        IEnumerable<Scores> rows,
        Units units
    ) => measures.Select((each, i) => units.Column(each.Title, rows.Select(row => row.Values[i])));
}
