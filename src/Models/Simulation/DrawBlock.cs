namespace PortfolioOpt.Models.Simulation;

/// <summary>Scenarios are drawn in blocks of a fixed size, held as one array per asset.</summary>
internal static class DrawBlock
{
    /// <summary>
    /// The scenarios in a block. It is part of what a seed means: changing it changes every simulation.
    /// </summary>
    public const int Size = 256;

    public static double[][] Create(int columns) => [.. Enumerable.Range(0, columns).Select(_ => new double[Size])];

    /// <summary>The number of blocks that hold so many scenarios.</summary>
    public static int CountFor(int scenarios) => (scenarios + Size - 1) / Size;

    /// <summary>The scenarios in use in the block that starts at <paramref name="first"/>: fewer in the last.</summary>
    public static int LengthAt(int first, int scenarios) => Math.Min(Size, scenarios - first);

    public static void Clear(double[][] block) => Array.ForEach(block, Array.Clear);
}

/// <summary>Overwrites a block with draws. It may keep scratch space, so each thread has its own.</summary>
internal delegate void BlockFiller(Random random, double[][] block);
