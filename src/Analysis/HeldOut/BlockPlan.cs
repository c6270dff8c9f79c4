using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Analysis;

/// <summary>Some rows to hold out, and the rows to which their weights are fitted.</summary>
/// <param name="Held">The rows held out, in the order of the history.</param>
/// <param name="End">The row before which all the others are fitted.</param>
internal sealed record Split(int[] Held, int End)
{
    public int[] FittedRows() => [.. Enumerable.Range(0, End).Where(row => Array.BinarySearch(Held, row) < 0)];
}

/// <summary>How the rows of a history are cut into blocks and into a walk forward, or why they cannot be.</summary>
internal sealed class BlockPlan
{
    /// <summary>The fewest rows for a walk forward, which starts with half of them.</summary>
    public const int LeastRowsToWalk = 120;

    private const int LeastRows = 20;
    private const int WalkRefits = 4;

    /// <exception cref="InputException">There are more blocks than rows.</exception>
    public BlockPlan(ScenarioSet history, HeldOutOptions options, int seed)
    {
        Obstacle = ObstacleIn(history);
        if (Obstacle is not null)
        {
            return;
        }

        int rows = history.Count;
        if (options.Folds > rows)
        {
            throw new InputException(
                Invariant($"{rows} rows cannot be cut into {options.Folds} blocks. Give 2 to {rows} folds.")
            );
        }

        WhyUnordered = options.Unordered ? "The rows have no order in time" : SignOfNoOrder(history);
        int[][] blocks = IsInTimeOrder ? Consecutive(0, rows, options.Folds) : Dealt(history, options.Folds, seed);
        Blocks = [.. blocks.Select(block => new Split(block, End: rows))];
        if (IsInTimeOrder && rows >= LeastRowsToWalk)
        {
            Walk = [.. Consecutive(rows / 2, rows, WalkRefits).Select(block => new Split(block, End: block[0]))];
        }
    }

    /// <summary>Why nothing can be held out, as a clause; null where something can.</summary>
    public string? Obstacle { get; }

    /// <summary>Why the rows are not taken as a history, as the start of a sentence; null where they are.</summary>
    public string? WhyUnordered { get; }

    public bool IsInTimeOrder => WhyUnordered is null;

    /// <summary>Every row is in one block, which is fitted to all the others.</summary>
    public Split[] Blocks { get; } = [];

    /// <summary>The later half of the rows, each stretch fitted to all before it; empty for no walk.</summary>
    public Split[] Walk { get; } = [];

    private static string? ObstacleIn(ScenarioSet history)
    {
        if (history.Count < LeastRows)
        {
            return Invariant($"it takes {LeastRows} rows, and there are {history.Count}");
        }

        double effective = HalfLife.EffectiveRows(history);
        return Math.Round(effective, 1) < LeastRows
            ? Invariant($"it takes {LeastRows} equally likely rows, and by their probabilities ")
                + Invariant($"these scenarios are worth {effective:0.#}")
            : null;
    }

    private static string? SignOfNoOrder(ScenarioSet history)
    {
        if (!history.IsSample)
        {
            return "The scenarios have probabilities";
        }

        double[] ones = [.. history.Assets.Select(_ => 1.0)];
        bool isSortedBySum = IsSorted(history.OutcomesOf(ones).Values.ToArray());
        return isSortedBySum || history.Columns.Any(IsSorted) ? "The rows are sorted by a return, not by time" : null;
    }

    // Only returns of both signs count, since the rate on cash may well rise or fall throughout.
    private static bool IsSorted(double[] returns)
    {
        int direction = Math.Sign(returns[^1] - returns[0]);
        bool KeepsDirection(int row) => direction * (returns[row] - returns[row - 1]) >= 0;
        return returns[0] * returns[^1] < 0 && Enumerable.Range(1, returns.Length - 1).All(KeepsDirection);
    }

    // The first blocks have one row more where the rows do not divide.
    private static int[][] Consecutive(int start, int end, int count)
    {
        (int length, int longer) = Math.DivRem(end - start, count);
        int StartOf(int block) => start + (block * length) + Math.Min(block, longer);
        int[] RowsOf(int block) => [.. Enumerable.Range(StartOf(block), StartOf(block + 1) - StartOf(block))];
        return [.. Enumerable.Range(0, count).Select(RowsOf)];
    }

    // Shuffled, and then dealt round from the likeliest down, so that the blocks have about the same probability.
    private static int[][] Dealt(ScenarioSet scenarios, int count, int seed)
    {
        int[] shuffled = [.. Enumerable.Range(0, scenarios.Count)];
        new Random(seed).Shuffle(shuffled);
        int[] deck = [.. shuffled.OrderByDescending(scenarios.ProbabilityOf)];
        int[] RowsOf(int block) => [.. deck.Where((_, place) => place % count == block).Order()];
        return [.. Enumerable.Range(0, count).Select(RowsOf)];
    }
}
