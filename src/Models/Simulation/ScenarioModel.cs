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
        MemoryLimit.Require((double)sizeof(double) * Assets.Count * options.Count, () =>
            (
                FormattableString.Invariant($"Drawing {options.Count:N0} scenarios of {Assets.Count:N0} assets"),
                "Draw fewer, or stream them to a file."
            )
        );
        double[][] columns = [.. Assets.Select(_ => GC.AllocateUninitializedArray<double>(options.Count))];
        ForEachBlock(
            options,
            (block, first, count) =>
            {
                for (int j = 0; j < block.Length; j++)
                {
                    Array.Copy(block[j], 0, columns[j], first, count);
                }
            },
            cancellationToken
        );
        return ScenarioSet.WrapColumns(Assets, columns);
    }

    /// <summary>
    /// Hands each block, with its first scenario and its count, to <paramref name="use"/>: in parallel and in no order.
    /// </summary>
    internal void ForEachBlock(
        DrawOptions options,
        Action<double[][], int, int> use,
        CancellationToken cancellationToken
    ) =>
        Workers.For(
            DrawBlock.CountFor(options.Count),
            options.Threads,
            () => NewSource(options),
            (index, source) =>
                use(
                    source(index),
                    index * DrawBlock.Size,
                    Math.Min(DrawBlock.Size, options.Count - (index * DrawBlock.Size))
                ),
            cancellationToken
        );

    /// <summary>
    /// A function, for one thread, from the number of a block to its draws, which last until the next call.
    /// </summary>
    internal Func<int, double[][]> NewSource(DrawOptions options)
    {
        BlockFiller fill = newFiller();
        double[][] block = DrawBlock.Create(Assets.Count);
        return index =>
        {
            // Each block has its own generator. The odd multiplier keeps the blocks of nearby seeds far apart.
            fill(new Xoshiro256StarStar(unchecked((options.Seed * -1640531527) + index), threadSafe: false), block);
            return Array.FindIndex(block, column => Finite.IndexOfNonFinite(column) >= 0) is int bad and >= 0
                ? throw new InputException(
                    $"A draw of {MessageText.Quote(Assets[bad])} is too large to hold. "
                        + "Check its parameters, or shorten the horizon."
                )
                : block;
        };
    }
}
