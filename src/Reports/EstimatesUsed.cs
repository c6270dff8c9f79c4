using System.Text.Json;

namespace PortfolioOpt.Reports;

/// <summary>Which estimate stands behind the means and behind each measure. What is null is not in use.</summary>
internal sealed record EstimatesUsed(IReadOnlyList<NamedMeasure> Measures)
{
    public string? Benchmark { get; init; }

    /// <summary>In rows.</summary>
    public double? HalfLife { get; init; }

    public string? MeansFile { get; init; }

    public string? CovarianceFile { get; init; }

    /// <summary>The intensity of Bayes-Stein shrinkage, from 0 to 1.</summary>
    public double? MeansIntensity { get; init; }

    /// <summary>The intensity of Ledoit-Wolf shrinkage, from 0 to 1.</summary>
    public double? CovarianceIntensity { get; init; }

    /// <summary>The sentences to put beside a table; null where every figure comes from the plain history.</summary>
    public string? Remark => this == new EstimatesUsed(Measures) ? null : Sentences;

    /// <summary>The source of the means and of each measure, in words.</summary>
    public string Sentences
    {
        get
        {
            List<string> sentences = [];
            if (Benchmark is not null)
            {
                sentences.Add(
                    $"Every risk is that of returns in excess of the benchmark {Benchmark}, "
                        + "so volatility is tracking error; means are not in excess."
                );
            }

            sentences.Add($"Means come from {Means.Words}.");
            foreach (var titles in Measures.GroupBy(each => SourceOf(each).Words, each => each.Title))
            {
                sentences.Add($"{string.Join(", ", titles.Distinct())}: from {titles.Key}.");
            }

            return string.Join(' ', sentences);
        }
    }

    private Source History =>
        HalfLife is double rows
            ? new Source("weighted", Invariant($"the history weighted by a half-life of {rows} rows"))
            : new Source("scenarios", "the scenarios as they are");

    private Source Means => GivenOrShrunk(MeansFile, "bayes-stein", "Bayes-Stein shrinkage", MeansIntensity);

    private Source Covariance =>
        GivenOrShrunk(CovarianceFile, "ledoit-wolf", "the Ledoit-Wolf covariance", CovarianceIntensity);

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
            json.WriteString(each.Key, SourceOf(each).Key);
        }

        json.WriteEndObject();
        WriteIfInUse(json, "halfLife", HalfLife);
        WriteIfInUse(json, "meansIntensity", MeansIntensity);
        WriteIfInUse(json, "covarianceIntensity", CovarianceIntensity);
        json.WriteEndObject();
    }

    private static void WriteIfInUse(Utf8JsonWriter json, string name, double? value)
    {
        if (value is not null)
        {
            json.WriteFigure(name, value);
        }
    }

    private Source SourceOf(NamedMeasure each) => each.Measure is Volatility ? Covariance : History;

    private Source GivenOrShrunk(string? file, string shrinkageKey, string shrinkageName, double? intensity)
    {
        if (file is not null)
        {
            return new Source("given", file);
        }

        if (intensity is not double share)
        {
            return History;
        }

        string ofWhat = HalfLife is null ? "" : $" of {History.Words}";
        return new Source(shrinkageKey, $"{shrinkageName} (intensity {Units.Percent(share)}){ofWhat}");
    }

    /// <summary>Where an estimate comes from, as JSON names it and in words.</summary>
    private sealed record Source(string Key, string Words);
}
