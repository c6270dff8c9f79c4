using System.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The k variables that move and the k kinks that are held, with the inverse of the k by k matrix between them.
/// Column i of the inverse is an edge: the move that raises kink i by 1 and keeps the other held kinks still.
/// </summary>
internal sealed class Basis
{
    /// <summary>From this size on, the time of a pivot is that of reading the edges and the moving columns.</summary>
    public const int Large = 48;

    private readonly KinkMatrix matrix;
    private readonly int[] variables;
    private readonly int[] kinks;
    private readonly double[][] edges;
    private readonly double[] scratch;

    public Basis(KinkMatrix matrix)
    {
        this.matrix = matrix;
        int capacity = Math.Min(matrix.VariableCount, matrix.ScenarioCount + matrix.RowCount + 1);
        variables = new int[capacity];
        kinks = new int[capacity];
        edges = new double[capacity][];
        scratch = new double[Kernels.Padded(capacity)];
    }

    public int Size { get; private set; }

    /// <summary>The size rounded up to whole vectors. Edges are 0 from the size up to here.</summary>
    public int Width => (Size + Vector<double>.Count - 1) & -Vector<double>.Count;

    public ReadOnlySpan<int> Variables => variables.AsSpan(0, Size);

    public ReadOnlySpan<int> Kinks => kinks.AsSpan(0, Size);

    /// <summary>The edges, each at least <see cref="Width"/> long.</summary>
    public ReadOnlySpan<double[]> Edges => edges.AsSpan(0, Size);

    public Span<double> Edge(int position) => edges[position].AsSpan(0, Width);

    /// <summary>Gives the held kink at a position its new number, when other scenarios are put on show.</summary>
    public void Renumber(int position, int kink) => kinks[position] = kink;

    public void Clear()
    {
        while (Size > 0)
        {
            Size--;
            Array.Clear(edges[Size]);
        }
    }

    /// <summary>
    /// Copies the moving variables' entries of a full vector, padded like an edge. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<double> Gather(double[] full)
    {
        Span<double> part = scratch.AsSpan(0, Width);
        for (int j = 0; j < Size; j++)
        {
            part[j] = full[variables[j]];
        }

        part[Size..].Clear();
        return part;
    }

    /// <summary>
    /// Lets one more variable move. Its edge, the last, raises it by 1 and has no kink yet:
    /// <see cref="Hold"/> or <see cref="Shrink"/> must follow.
    /// </summary>
    public void Grow(int variable)
    {
        double[] edge = EdgeStorage(Size);

        // Beside rough columns, an exact one would be copied for this alone.
        double[]? column = matrix.RoughFor(Size + 1) is null ? matrix.Column(variable) : null;
        for (int i = 0; i < Size; i++)
        {
            double coefficient = column is null ? matrix.Row(kinks[i])[variable] : column[kinks[i]];
            Kernels.AddScaled(-coefficient, Edge(i), edge);
        }

        edge[Size] = 1;
        variables[Size] = variable;
        kinks[Size] = -1;
        Size++;
    }

    /// <summary>
    /// Holds a kink in place of the one at a position, by a rank-one update: the edge there is scaled to raise the kink
    /// by 1, and is taken from each other edge until that one leaves the kink still.
    /// </summary>
    public void Hold(int position, int kink)
    {
        ReadOnlySpan<double> row = Gather(matrix.Row(kink));
        Span<double> edge = Edge(position);
        double inverse = 1 / Kernels.Dot(edge, row);
        foreach (ref double entry in edge)
        {
            entry *= inverse;
        }

        EdgeKernels.Eliminate(Edges[..position], row, edge);
        EdgeKernels.Eliminate(Edges[(position + 1)..], row, edge);
        kinks[position] = kink;
    }

    /// <summary>Drops the kink at one position and stops the variable at another.</summary>
    public void Shrink(int position, int variablePosition)
    {
        int last = Size - 1;
        SwapEdges(position, last);
        kinks[position] = kinks[last];

        // The dropped edge is taken from each other edge until that one leaves the variable still.
        Span<double> edge = Edge(last);
        double inverse = 1 / edge[variablePosition];
        for (int i = 0; i < last; i++)
        {
            Span<double> other = Edge(i);
            Kernels.AddScaled(-other[variablePosition] * inverse, edge, other);
            other[variablePosition] = other[last];
            other[last] = 0;
        }

        edge.Clear();
        variables[variablePosition] = variables[last];
        Size = last;
    }

    /// <summary>
    /// Whether a large inverse is still as good as a new one, which costs as much as a pivot per edge. The test is that
    /// the sum of all edges raises each held kink by 1.
    /// </summary>
    public bool IsAccurate()
    {
        if (Size < Large || !matrix.IsScreened)
        {
            return false;
        }

        double[] sum = new double[Width];
        for (int i = 0; i < Size; i++)
        {
            Kernels.AddScaled(1, Edge(i), sum);
        }

        double largestMiss = 0;
        foreach (int kink in Kinks)
        {
            largestMiss = Math.Max(largestMiss, Math.Abs(Kernels.Dot(Gather(matrix.Row(kink)), sum) - 1));
        }

        return largestMiss <= Tolerance.Feasibility;
    }

    /// <summary>
    /// Inverts afresh, by Gauss-Jordan steps from the identity. False if the matrix has become singular.
    /// </summary>
    public bool Refactor()
    {
        for (int i = 0; i < Size; i++)
        {
            Edge(i).Clear();
            edges[i][i] = 1;
        }

        for (int i = 0; i < Size; i++)
        {
            ReadOnlySpan<double> row = Gather(matrix.Row(kinks[i]));
            int best = i;
            double largest = 0;
            for (int candidate = i; candidate < Size; candidate++)
            {
                double pivot = Math.Abs(Kernels.Dot(Edge(candidate), row));
                if (pivot > largest)
                {
                    best = candidate;
                    largest = pivot;
                }
            }

            if (largest < Tolerance.Snap)
            {
                return false;
            }

            SwapEdges(i, best);
            Hold(i, kinks[i]);
        }

        return true;
    }

    public void CopyFrom(Basis other)
    {
        int width = Math.Max(Width, other.Width);
        int count = Math.Max(Size, other.Size);
        for (int i = 0; i < count; i++)
        {
            Span<double> edge = EdgeStorage(i).AsSpan(0, width);
            if (i < other.Size)
            {
                other.edges[i].AsSpan(0, width).CopyTo(edge);
            }
            else
            {
                edge.Clear();
            }
        }

        Size = other.Size;
        other.Variables.CopyTo(variables);
        other.Kinks.CopyTo(kinks);
    }

    // Allocated on first use: a basis seldom comes near its capacity.
    private double[] EdgeStorage(int position) => edges[position] ??= new double[scratch.Length];

    private void SwapEdges(int i, int j) => (edges[i], edges[j]) = (edges[j], edges[i]);
}
