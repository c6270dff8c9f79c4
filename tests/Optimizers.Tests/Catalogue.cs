namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// The sets of objectives that tests walk. A new measure of <see cref="MeasureCatalog"/> joins them by itself, and is
/// taken to be convex.
/// </summary>
internal static class Catalogue
{
    /// <summary>The convex objectives that a comparison takes by default.</summary>
    public static RiskMeasure[] MainConvex => [new Volatility(), new ExpectedShortfall(), new FosterHart()];

    /// <summary>The objectives that a comparison takes by default.</summary>
    public static RiskMeasure[] Main => [.. MainConvex, new ValueAtRisk()];

    /// <summary>Every convex measure, some with several parameters.</summary>
    public static RiskMeasure[] EveryConvex =>
        Complete([
            .. MainConvex,
            new Expectile(),
            new MeanAbsoluteDeviation(),
            new WorstCase(),
            new Semideviation(),
            new Semideviation(null),
            new Semideviation(0.01),
            new AumannSerrano(),
            new Entropic(),
            new EntropicValueAtRisk(0.2),
            new ConditionalDrawdown(0.1),
            new MaximumDrawdown(),
            new Spectral(),
            Spectral.Mix((0.05, 0.5), (0.2, 0.3), (1, 0.2)),
        ]);

    /// <summary>The convex objectives beyond the main ones.</summary>
    public static RiskMeasure[] OtherConvex => EveryConvex[MainConvex.Length..];

    /// <summary>The names of the convex measures.</summary>
    public static IEnumerable<string> ConvexNames => MeasureCatalog.Names.Except(["var", "tce"]);

    /// <summary>One of <see cref="EveryConvex"/>, for a theory whose data must be plain text.</summary>
    public static RiskMeasure ByKey(string key) => EveryConvex.Single(measure => measure.Key == key);

    /// <summary>The given measures, then each convex one of another type, with its default parameter.</summary>
    public static RiskMeasure[] Complete(RiskMeasure[] listed)
    {
        IEnumerable<RiskMeasure> all = ConvexNames.Select(name => MeasureCatalog.Parse(name));
        return [.. listed, .. all.ExceptBy(listed.Select(measure => measure.GetType()), measure => measure.GetType())];
    }
}
