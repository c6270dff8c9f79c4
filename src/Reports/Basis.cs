using System.Text.Json;

namespace PortfolioOpt.Reports;

/// <summary>Which estimate stands behind the means and behind each measure. What is null is not in use.</summary>
internal sealed record Basis(IReadOnlyList<NamedMeasure> Measures)
{
    public string? Benchmark { get; init; }

    public double? HalfLife { get; init; }

    public string? MeansFile { get; init; }

    public string? CovarianceFile { get; init; }

    public double? MeansIntensity { get; init; }

    public double? CovarianceIntensity { get; init; }

    /// <summary>What goes with a table; null where every figure is the history's own.</summary>
    public string? Remark => this == new Basis(Measures) ? null : Sentences;

    public string Sentences =>
        string.Join(
            ' ',
            (string[])
                [
                    .. Benchmark is null
                        ? []
                        : (string[])
                            [
                                $"Every risk is that of returns in excess of the benchmark {Benchmark}, "
                                    + "so volatility is tracking error; means are not in excess.",
                            ],
                    $"Means come from {Means.Words}.",
                    .. Measures
                        .GroupBy(each => Of(each).Words, each => each.Title)
                        .Select(same => $"{string.Join(", ", same.Distinct())}: from {same.Key}."),
                ]
        );

    private (string Key, string Words) History =>
        HalfLife is double rows
            ? ("weighted", Invariant($"the history weighted by a half-life of {rows} rows"))
            : ("scenarios", "the scenarios as they are");

    private (string Key, string Words) Means =>
        MeansFile is not null ? ("given", MeansFile) : Shrunk("bayes-stein", "Bayes-Stein shrinkage", MeansIntensity);

    public void WriteJson(Utf8JsonWriter json)
    {
        if (Benchmark is not null)
        {
            json.WriteString("benchmark", Benchmark);
        }

        json.WriteStartObject("estimates");
        json.WriteString("means", Means.Key);
        json.WriteStartObject("measures");
        foreach (NamedMeasure each in Measures.DistinctBy(each => each.Key))
        {
            json.WriteString(each.Key, Of(each).Key);
        }

        json.WriteEndObject();
        foreach (
            (string name, double? value) in new[]
            {
                ("halfLife", HalfLife),
                ("meansIntensity", MeansIntensity),
                ("covarianceIntensity", CovarianceIntensity),
            }
        )
        {
            if (value is not null)
            {
                json.WriteFigure(name, value);
            }
        }

        json.WriteEndObject();
    }

    private (string Key, string Words) Of(NamedMeasure each) =>
        each.Measure is not Volatility ? History
        : CovarianceFile is not null ? ("given", CovarianceFile)
        : Shrunk("ledoit-wolf", "the Ledoit-Wolf covariance", CovarianceIntensity);

    private (string Key, string Words) Shrunk(string key, string method, double? intensity) =>
        intensity is double share
            ? (key, $"{method} (intensity {Units.Percent(share)}){(HalfLife is null ? "" : $" of {History.Words}")}")
            : History;
}
