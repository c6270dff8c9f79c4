namespace PortfolioOpt.Measures;

/// <summary>A measure under the name that the user typed, which keys it in JSON and CSV.</summary>
internal sealed record NamedMeasure(string Key, RiskMeasure Measure)
{
    public string Title { get; init; } = Measure.LabelledTitle();
}
