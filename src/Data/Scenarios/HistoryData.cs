using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// A history read from files with its gaps, and an account of how it was read. Show users the summary and the notices.
/// </summary>
public sealed class HistoryData
{
    private readonly ScenarioData data;

    internal HistoryData(ScenarioData data, ReturnHistory history)
    {
        this.data = data;
        History = history;
    }

    /// <summary>The returns. After a gap in prices, the next return spans the gap.</summary>
    public ReturnHistory History { get; }

    /// <inheritdoc cref="ScenarioData.Kind"/>
    public DataKind Kind => data.Kind;

    /// <inheritdoc cref="ScenarioData.PeriodsPerYear"/>
    public int? PeriodsPerYear => data.PeriodsPerYear;

    /// <inheritdoc cref="ScenarioData.Summary"/>
    public string Summary => data.Summary;

    /// <inheritdoc cref="ScenarioData.Notices"/>
    public IReadOnlyList<string> Notices => data.Notices;

    /// <inheritdoc cref="ScenarioData.IsSynthetic"/>
    public bool IsSynthetic => data.IsSynthetic;
}
