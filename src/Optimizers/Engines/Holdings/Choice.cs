namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>What has been decided about holding one asset.</summary>
internal enum Choice : byte
{
    Open,
    Out,

    /// <summary>Counted as held, with any weight.</summary>
    In,

    /// <summary>Held with at least the least holding.</summary>
    Long,

    /// <summary>Held short by at least the least holding.</summary>
    Short,
}
