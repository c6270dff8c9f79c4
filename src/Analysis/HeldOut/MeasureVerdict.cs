namespace PortfolioOpt.Analysis;

/// <summary>Which strategy has the least held-out risk under one measure, and which cannot be told from it.</summary>
public sealed class MeasureVerdict
{
    internal MeasureVerdict(RiskMeasure measure, HeldOutRecord? best, IReadOnlyList<HeldOutRecord> withinNoise)
    {
        Measure = measure;
        Best = best;
        WithinNoise = withinNoise;
    }

    /// <summary>The measure that judges.</summary>
    public RiskMeasure Measure { get; }

    /// <summary>The ranked strategy of least risk; null where none has a finite risk.</summary>
    public HeldOutRecord? Best { get; }

    /// <summary>
    /// The other strategies of the 95% model confidence set. Of strategies that are equally good, one or more is left
    /// out in about one comparison in 20, however many they are.
    /// </summary>
    public IReadOnlyList<HeldOutRecord> WithinNoise { get; }

    /// <summary>Whether a ranked strategy is beaten beyond noise.</summary>
    internal bool Rejects(HeldOutRecord record) => record != Best && !WithinNoise.Contains(record);
}
