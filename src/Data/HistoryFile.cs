using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>A history read from files with its gaps, and an account of how it was read. Show users the summary and the notices.</summary>
public sealed class HistoryFile
{
    private readonly ScenarioData data;

    private HistoryFile(ScenarioData data, ReturnHistory history) => (this.data, History) = (data, history);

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

    /// <summary>
    /// Reads files as <see cref="ScenarioFile"/> does, but keeps assets that start late, end early or have gaps.
    /// Any <see cref="ReadOptions.Missing"/> other than the automatic one is applied as usual, and leaves no gap.
    /// </summary>
    /// <exception cref="InputException">The input cannot be read, or has probabilities.</exception>
    public static HistoryFile Read(IEnumerable<string> paths, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        KeptGaps? gaps = options.Missing == MissingPolicy.Automatic ? new() : null;
        ScenarioData data = ScenarioFile.Read(paths, options with { Gaps = gaps }, cancellationToken);
        ScenarioSet all = data.Scenarios;
        return new(data, gaps is null || !all.IsSample ? ReturnHistory.Of(all) : new(all.Assets, gaps.Mark(all.Assets, all.Columns, double.NaN), all.Labels));
    }
}
