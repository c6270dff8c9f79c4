using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Reads a history with its gaps, as a backtest needs it.</summary>
public static class HistoryFile
{
    /// <inheritdoc cref="Read(IEnumerable{string}, ReadOptions?, CancellationToken)"/>
    public static HistoryData Read(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Read([path], options, cancellationToken);

    /// <summary>
    /// Reads files as <see cref="ScenarioFile"/> does, but keeps assets that start late, end early or have gaps.
    /// Any <see cref="ReadOptions.Missing"/> other than the automatic one is applied as usual, and leaves no gap.
    /// </summary>
    /// <exception cref="InputException">The input cannot be read, or has probabilities.</exception>
    public static HistoryData Read(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        KeptGaps? gaps = options.Missing == MissingPolicy.Automatic ? new() : null;
        ScenarioData data = ScenarioFile.Read(paths, options with { Gaps = gaps }, cancellationToken);
        ScenarioSet bridged = data.Scenarios;

        // Scenarios with probabilities are no history, and ReturnHistory.Of refuses them.
        if (gaps is null || !bridged.IsSample)
        {
            return new HistoryData(data, ReturnHistory.Of(bridged));
        }

        double[][] withGaps = gaps.Mark(bridged.Assets, bridged.Columns, double.NaN);
        return new HistoryData(data, new ReturnHistory(bridged.Assets, withGaps, bridged.Labels));
    }
}
