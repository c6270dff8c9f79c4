namespace PortfolioOpt.Data;

/// <summary>The settings of <see cref="MomentFile"/>: what the data are that the figures will be used with.</summary>
public sealed record MomentOptions
{
    /// <summary>
    /// The periods of the data in a year, as in <see cref="ScenarioData.PeriodsPerYear"/>; null if that is not known.
    /// A file that states its own period is then refused.
    /// </summary>
    public int? PeriodsPerYear { get; init; }

    /// <summary>
    /// Only these options apply: the sheet, decimal mark, encoding, standard input and field, and the kind. With
    /// <see cref="DataKind.Pnl"/> the means are money, and may be of any size.
    /// </summary>
    public ReadOptions Reading { get; init; } = new();
}
