namespace PortfolioOpt.Analysis;

/// <summary>What people call a measure of returns in excess of a benchmark.</summary>
internal static class MeasureTitles
{
    /// <summary>The labelled title, except that volatility against a benchmark is tracking error.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="benchmark">The name of the benchmark; null for none.</param>
    public static string TitleAgainst(this RiskMeasure measure, string? benchmark)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return measure is Volatility && benchmark is not null ? "Tracking error" : measure.LabelledTitle();
    }
}
