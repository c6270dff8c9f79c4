namespace PortfolioOpt.Analysis;

/// <summary>Where to compare the objectives, and with what else.</summary>
public sealed record ComparisonOptions
{
    /// <summary>
    /// The number of shared targets, evenly spaced from the lowest of the least-risk means to the highest attainable
    /// mean. 50 by default.
    /// </summary>
    public int Points
    {
        get;
        init =>
            field =
                value > 0
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(value), value, "A frontier has at least one point.");
    } = 50;

    /// <summary>Targets to use in place of <see cref="Points"/>; null for none.</summary>
    public IReadOnlyList<ReturnTarget>? Targets { get; init; }

    /// <summary>
    /// The mean of the second regret table. By default, a quarter of the way up the range of means that all the
    /// frontiers share.
    /// </summary>
    public double? CommonMean { get; init; }

    /// <summary>
    /// Further ways to choose weights, such as your own, whose portfolios are judged by every measure. None by default.
    /// </summary>
    public IReadOnlyList<IAllocator> Allocators
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>
    /// Further measures that judge every portfolio and are not minimised. They follow the objectives in
    /// <see cref="Comparison.Measures"/>. None by default.
    /// </summary>
    public IReadOnlyList<RiskMeasure> Judges
    {
        get;
        init => field = [.. value];
    } = [];
}
