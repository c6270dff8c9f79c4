namespace PortfolioOpt.Analysis;

/// <summary>Strategies and yardsticks on the same held-out rows, with a verdict per measure. Immutable.</summary>
public sealed class HeldOutTable
{
    private readonly NoiseTest noise;

    internal HeldOutTable(
        IReadOnlyList<RiskMeasure> measures,
        IReadOnlyList<HeldOutRecord> strategies,
        IReadOnlyList<HeldOutRecord> yardsticks,
        NoiseTest noise
    )
    {
        this.noise = noise;
        Strategies = strategies;
        Yardsticks = yardsticks;
        Ranked = [.. strategies.Where(each => each.IsRanked)];
        Verdicts = [.. measures.Select(VerdictOn)];

        int MeasuresLost(HeldOutRecord record) => Verdicts.Count(verdict => verdict.Rejects(record));
        Choice = Ranked.OrderBy(MeasuresLost).ThenBy(noise.AverageScoreOf).FirstOrDefault();
    }

    /// <summary>The mean that every fit aims at; null at the least risk.</summary>
    public double? Target { get; internal init; }

    /// <summary>The rows of each block, as positions in the history, counted from 0.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Blocks { get; internal init; } = [];

    /// <summary>The objectives and then any allocators, without those that have no answer on all rows.</summary>
    public IReadOnlyList<HeldOutRecord> Strategies { get; }

    /// <summary>Equal weights, and then any current holdings. They need not meet the mandate.</summary>
    public IReadOnlyList<HeldOutRecord> Yardsticks { get; }

    /// <summary>A verdict under each of <see cref="Comparison.Measures"/>.</summary>
    public IReadOnlyList<MeasureVerdict> Verdicts { get; }

    /// <summary>
    /// Of the strategies that are beaten beyond noise under the fewest measures, the one with the least risk over all
    /// the measures together; null where no strategy is ranked.
    /// </summary>
    public HeldOutRecord? Choice { get; }

    internal IReadOnlyList<HeldOutRecord> Ranked { get; }

    /// <summary>Whether one record has less risk than another beyond noise, in a test of these two alone.</summary>
    internal bool Beats(HeldOutRecord record, HeldOutRecord other, int measure) =>
        !noise.ConfidenceSet([record, other], measure).Contains(other);

    /// <summary>The record of the same strategy as one of another table; null if it has none here.</summary>
    internal HeldOutRecord? Counterpart(HeldOutRecord other) =>
        Strategies.FirstOrDefault(each => each.Position == other.Position);

    private MeasureVerdict VerdictOn(RiskMeasure measure, int position)
    {
        List<HeldOutRecord> set = noise.ConfidenceSet(Ranked, position);
        HeldOutRecord? best = Ranked
            .Where(each => double.IsFinite(each.Risks[position]))
            .MinBy(each => each.Risks[position]);
        return new MeasureVerdict(measure, best, [.. set.Where(each => each != best)]);
    }
}
