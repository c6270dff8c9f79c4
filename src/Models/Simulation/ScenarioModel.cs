using MathNet.Numerics.Random;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// A joint distribution of returns or profits that scenarios are drawn from. Get one from <see cref="HistoryModels"/>,
/// <c>ModelFile</c> or <c>PricedBook</c>. Immutable, and safe to share between threads.
/// </summary>
public sealed class ScenarioModel
{
    // An odd multiplier (2^32 over the golden ratio) that keeps the blocks of nearby seeds far apart.
    private const int SeedSpread = -1640531527;

    private readonly Func<BlockFiller> newFiller;

    internal ScenarioModel(AssetList assets, Func<BlockFiller> newFiller)
    {
        Assets = assets;
        this.newFiller = newFiller;
    }

    /// <summary>The assets, in column order.</summary>
    public AssetList Assets { get; }

    /// <summary><see cref="DataKind.Returns"/>, or <see cref="DataKind.Pnl"/> for money.</summary>
    public DataKind Kind { get; internal init; } = DataKind.Returns;

    /// <summary>What was fitted, assumed or mended. Show them to the user.</summary>
    public IReadOnlyList<string> Notices { get; internal init; } = [];

    /// <summary>
    /// Every scenario with its probability, for a small model of independent discrete assets; otherwise null.
    /// </summary>
    public ScenarioSet? Exact { get; internal init; }

    /// <summary>
    /// Draws equally likely scenarios into memory. <c>ScenarioWriter</c> streams the same ones to a file.
    /// </summary>
    /// <exception cref="InputException">
    /// A draw is too large to hold, or the scenarios do not fit into memory.
    /// </exception>
    public ScenarioSet Draw(DrawOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        string task = FormattableString.Invariant($"Drawing {options.Count:N0} scenarios of {Assets.Count:N0} assets");
        double bytes = (double)sizeof(double) * Assets.Count * options.Count;
        MemoryLimit.Require(bytes, () => (task, "Draw fewer, or stream them to a file."));
        double[][] columns = [.. Assets.Select(_ => GC.AllocateUninitializedArray<double>(options.Count))];
        void Store(double[][] block, int first, int count)
        {
            for (int j = 0; j < block.Length; j++)
            {
                Array.Copy(block[j], 0, columns[j], first, count);
            }
        }

        ForEachBlock(options, Store, cancellationToken);
        return ScenarioSet.WrapColumns(Assets, columns);
    }

    /// <summary>
    /// Hands each block to <paramref name="use"/>, with the index of its first scenario and its number of scenarios.
    /// Blocks come in parallel and in no order.
    /// </summary>
    internal void ForEachBlock(
        DrawOptions options,
        Action<double[][], int, int> use,
        CancellationToken cancellationToken
    )
    {
        void DrawAndUse(int index, Func<int, double[][]> drawBlock)
        {
            int first = index * DrawBlock.Size;
            use(drawBlock(index), first, DrawBlock.LengthAt(first, options.Count));
        }

        int blocks = DrawBlock.CountFor(options.Count);
        Workers.For(blocks, options.Threads, () => NewBlockSource(options), DrawAndUse, cancellationToken);
    }

    /// <summary>
    /// A function that draws the block with a given index. It serves one thread, and each call overwrites the last.
    /// </summary>
    internal Func<int, double[][]> NewBlockSource(DrawOptions options)
    {
        BlockFiller fill = newFiller();
        double[][] block = DrawBlock.Create(Assets.Count);
        return index =>
        {
            // Each block has its own generator, so its draws do not depend on the thread that makes them.
            int seed = unchecked((options.Seed * SeedSpread) + index);
            fill(new Xoshiro256StarStar(seed, threadSafe: false), block);
            RequireFinite(block);
            return block;
        };
    }

    private void RequireFinite(double[][] block)
    {
        int asset = Array.FindIndex(block, column => Finite.IndexOfNonFinite(column) >= 0);
        if (asset >= 0)
        {
            throw new InputException(
                $"A draw of {MessageText.Quote(Assets[asset])} is too large to hold. "
                    + "Check its parameters, or shorten the horizon."
            );
        }
    }
}
