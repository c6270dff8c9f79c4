namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>A way downhill: let go of the kink at a basis position, or start to move a variable.</summary>
/// <param name="Position">The position of the kink, or -1.</param>
/// <param name="Variable">The variable, or -1.</param>
/// <param name="Sign">1 to raise it, -1 to lower it.</param>
/// <param name="Fall">The fall in the objective per unit.</param>
internal readonly record struct Move(int Position, int Variable, double Sign, double Fall);

/// <summary>Computes the dual values of a vertex and chooses the next move.</summary>
internal sealed class Pricing(Vertex vertex)
{
    // Steepness is the fall per length of edge. The edge of a variable outside the basis is not known until the
    // variable is chosen, so this length is assumed: the one that took the fewest pivots.
    private const double TypicalEdge = 4;

    // In a large basis, reduced costs take as long as all duals, and most moves let go of a kink. So after variables
    // have lost to a kink, this many moves are chosen among the kinks alone.
    private const int MovesWithoutVariables = 10;

    private readonly double[] duals = new double[vertex.Matrix.VariableCount];
    private readonly double[] squaredLengths = new double[vertex.Matrix.VariableCount];
    private readonly double[][] heldRows = new double[vertex.Matrix.VariableCount][];
    private readonly double[] gradient = new double[vertex.Matrix.RowLength];
    private readonly double[] reducedCosts = new double[vertex.Matrix.RowLength];
    private Random? random;
    private Move best;
    private double bestScore;
    private int movesUntilVariables;

    /// <summary>The cost per unit by which a row lies outside its limits.</summary>
    public double Penalty { get; set; } = 1;

    /// <summary>For each held kink, the multiplier y with gradient + Σ y · row = 0 on the moving variables.</summary>
    public ReadOnlySpan<double> Duals => duals.AsSpan(0, vertex.Basis.Size);

    /// <summary>
    /// The steepest move, or null at an optimum. A random choice among the downhill moves breaks a cycle.
    /// </summary>
    public Move? Choose(bool atRandom)
    {
        double noise = ComputeDuals();
        random = atRandom ? random ?? new Random(0) : null;
        bestScore = 0;
        OfferKinks(noise);
        if (bestScore == 0 || atRandom || --movesUntilVariables < 0)
        {
            ComputeReducedCosts();
            OfferVariables(noise);
            movesUntilVariables = best.Variable >= 0 || vertex.Basis.Size < Basis.Large ? 0 : MovesWithoutVariables;
        }

        return bestScore > 0 ? best : null;
    }

    // Sets the duals and the lengths of the edges. Returns the least fall that can be told from rounding.
    private double ComputeDuals()
    {
        Basis basis = vertex.Basis;
        KinkMatrix matrix = vertex.Matrix;
        double largestPrice = 0;
        vertex.Gradient.AsSpan().CopyTo(gradient);
        for (int i = 0; i < vertex.Rows.Length; i++)
        {
            if (vertex.Violations[i] != 0)
            {
                Kernels.AddScaled(vertex.Violations[i] * Penalty, matrix.Row(matrix.ScenarioCount + i), gradient);
                largestPrice = Penalty;
            }
        }

        EdgeKernels.Measure(basis.Edges, basis.Gather(gradient), duals, squaredLengths);
        foreach (ref double dual in duals.AsSpan(0, basis.Size))
        {
            dual = -dual;
            largestPrice = double.MaxNative(largestPrice, Math.Abs(dual));
        }

        return Tolerance.Pricing + (Tolerance.Rounding * largestPrice);
    }

    private void ComputeReducedCosts()
    {
        ReadOnlySpan<int> kinks = vertex.Basis.Kinks;
        Span<double[]> rows = heldRows.AsSpan(0, kinks.Length);
        for (int i = 0; i < kinks.Length; i++)
        {
            rows[i] = vertex.Matrix.Row(kinks[i]);
        }

        Kernels.Combine(rows, duals, reducedCosts);
        Kernels.AddScaled(1, gradient, reducedCosts);
    }

    private void OfferKinks(double noise)
    {
        ReadOnlySpan<int> kinks = vertex.Basis.Kinks;
        double[] caps = vertex.Caps;
        int scenarioCount = vertex.Matrix.ScenarioCount;
        for (int i = 0; i < kinks.Length; i++)
        {
            int kink = kinks[i];
            (double down, double up) = kink < scenarioCount ? (0, caps[kink]) : SlopesOfRow(kink);
            double fall = double.MaxNative(duals[i] - up, down - duals[i]);

            // One test on squares, which few kinks pass, spares the others a root and a branch that cannot be foreseen.
            double toBeat = random is null ? bestScore : 0;
            if (fall * Math.Abs(fall) > toBeat * toBeat * squaredLengths[i] && fall > noise)
            {
                double steepness = fall / Math.Sqrt(squaredLengths[i]);
                if (steepness > Tolerance.Rounding)
                {
                    Offer(new Move(Position: i, Variable: -1, Sign: duals[i] > up ? 1 : -1, fall), steepness);
                }
            }
        }
    }

    private void OfferVariables(double noise)
    {
        double[] x = vertex.X;
        double[] lower = vertex.Lower;
        double[] upper = vertex.Upper;
        bool[] isMoving = vertex.IsMoving;
        for (int j = 0; j < isMoving.Length; j++)
        {
            double cost = reducedCosts[j];
            double fallIfRaised = x[j] < upper[j] ? -cost : 0;
            double fallIfLowered = x[j] > lower[j] ? cost : 0;
            double fall = double.MaxNative(fallIfRaised, fallIfLowered);
            if (fall > noise && !isMoving[j])
            {
                Offer(new Move(Position: -1, Variable: j, Sign: cost < 0 ? 1 : -1, fall), fall / TypicalEdge);
            }
        }
    }

    // The slopes of a held row's own term of the objective, just below and just above its value.
    private (double Down, double Up) SlopesOfRow(int kink)
    {
        int rowIndex = kink - vertex.Matrix.ScenarioCount;

        // A row at a limit cannot pass it. The slope of a violated row is already in the gradient.
        Row row = vertex.Rows[rowIndex];
        bool isWithin = vertex.Violations[rowIndex] == 0;
        bool isAtMin = isWithin && vertex.Values[kink] <= row.Min + Tolerance.Feasibility;
        bool isAtMax = isWithin && vertex.Values[kink] >= row.Max - Tolerance.Feasibility;
        return (isAtMin ? double.NegativeInfinity : 0, isAtMax ? double.PositiveInfinity : 0);
    }

    private void Offer(Move move, double steepness)
    {
        double score = random is null ? steepness : 1 + random.NextDouble();
        if (score > bestScore)
        {
            best = move;
            bestScore = score;
        }
    }
}
