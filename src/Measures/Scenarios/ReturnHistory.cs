namespace PortfolioOpt.Measures;

/// <summary>
/// Returns in order of time, oldest first, of assets that need not all exist throughout. NaN is a row without a
/// value: before a listing, after a delisting, or in a gap. Immutable.
/// </summary>
public sealed class ReturnHistory
{
    private readonly double[][] columns;

    /// <summary>Creates the history from a copy of one array of returns per asset.</summary>
    /// <param name="assets">The names of the columns.</param>
    /// <param name="columns">Simple returns as fractions, or NaN; all of one length.</param>
    /// <param name="labels">One per row, such as its date.</param>
    /// <exception cref="InputException">A return is infinite, or the names are not valid.</exception>
    public ReturnHistory(
        IEnumerable<string> assets,
        IEnumerable<double[]> columns,
        IReadOnlyList<string>? labels = null
    )
    {
        Assets = AssetList.From(assets);
        this.columns = [.. columns.Select(column => column.ToArray())];
        ArgumentOutOfRangeException.ThrowIfNotEqual(this.columns.Length, Assets.Count, nameof(columns));
        Count = this.columns[0].Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels?.Count ?? Count, Count, nameof(labels));
        Labels = labels is null ? null : [.. labels];
        foreach ((string asset, double[] column) in Assets.Zip(this.columns))
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(column.Length, Count, nameof(columns));
            if (Array.FindIndex(column, double.IsInfinity) is int bad and >= 0)
            {
                throw new InputException(
                    $"The return of '{asset}' in row {LabelOf(bad)} is infinite. Correct or remove it."
                );
            }
        }
    }

    /// <summary>The assets, in column order.</summary>
    public AssetList Assets { get; }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>A label per row, such as its date; null where none were given.</summary>
    public IReadOnlyList<string>? Labels { get; }

    /// <summary>The history whose rows are these scenarios, in their order.</summary>
    /// <exception cref="InputException">The scenarios have probabilities, so they are no history.</exception>
    public static ReturnHistory Of(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        return scenarios.IsSample
            ? new(scenarios.Assets, scenarios.Columns, scenarios.Labels)
            : throw new InputException(
                "Scenarios with probabilities have no order in time. "
                    + "Give a history of prices or returns, without a probability column."
            );
    }

    /// <summary>The label of one row, or its number counted from 1 where there are no labels.</summary>
    public string LabelOf(int row) => Labels?[row] ?? $"{row + 1}";

    /// <summary>The returns of one asset, by row.</summary>
    public ReadOnlySpan<double> ReturnsOf(int asset) => columns[asset];
}
