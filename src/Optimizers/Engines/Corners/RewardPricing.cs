using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Corners;

/// <summary>
/// Prices a vertex of <c>min risk - λ · mean</c> for a rising reward λ. Its duals are linear in λ, so a ratio test
/// finds the highest λ at which it is optimal, and the move that then costs nothing and gains mean.
/// </summary>
/// <param name="vertex">An optimum for λ = 0, without a screen.</param>
/// <param name="means">The scaled mean of each variable, padded like a row.</param>
internal sealed class RewardPricing(Vertex vertex, double[] means)
{
    // The moving variables' reduced costs would be 0 without rounding. This many times the largest is still rounding.
    private const double NoisePerResidual = 16;

    private readonly Prices ofObjective = new(vertex);
    private readonly Prices ofMean = new(vertex);
    private readonly double[] gradient = new double[vertex.Matrix.RowLength];
    private Random? random;
    private Move? best;
    private double bestRise;
    private double bestScore;

    /// <summary>λ, in scaled risk per scaled mean: the slope of the frontier along the last move chosen.</summary>
    public double Reward { get; private set; }

    /// <summary>The multiplier of each held kink at that reward, in basis order.</summary>
    public ReadOnlySpan<double> Duals => ofObjective.Duals;

    /// <summary>
    /// Raises the reward until a move costs nothing, and returns that move. Null if none gains mean. A random choice
    /// among the moves that tie breaks a cycle.
    /// </summary>
    public Move? RaiseReward(bool atRandom)
    {
        vertex.Gradient.CopyTo(gradient, 0);
        Kernels.AddScaled(-Reward, means, gradient);
        ofObjective.Compute(gradient);
        ofMean.Compute(means);

        random = atRandom ? random ?? new Random(0) : null;
        best = null;
        bestRise = double.PositiveInfinity;
        OfferKinks();
        OfferVariables();
        if (best is not null)
        {
            Reward += bestRise;
            Kernels.AddScaled(-bestRise, ofMean.Duals, ofObjective.Duals);
            Kernels.AddScaled(-bestRise, ofMean.ReducedCosts, ofObjective.ReducedCosts);
            ofObjective.RefineDuals();
        }

        return best;
    }

    // Letting go of a kink costs the slope of its own term on that side, less its dual.
    private void OfferKinks()
    {
        ReadOnlySpan<int> kinks = vertex.Basis.Kinks;
        for (int i = 0; i < kinks.Length; i++)
        {
            double gain = -ofMean.Duals[i];
            double sign = gain > 0 ? 1 : -1;
            double cost = sign * (SlopeBeside(kinks[i], sign) - ofObjective.Duals[i]);
            Offer(new Move(Position: i, Variable: -1, sign, Fall: 0), cost, Math.Abs(gain));
        }
    }

    private void OfferVariables()
    {
        for (int j = 0; j < vertex.IsMoving.Length; j++)
        {
            double gain = ofMean.ReducedCosts[j];
            double sign = gain > 0 ? 1 : -1;
            bool hasRoom = gain > 0 ? vertex.X[j] < vertex.Upper[j] : vertex.X[j] > vertex.Lower[j];
            if (hasRoom && !vertex.IsMoving[j])
            {
                double cost = sign * ofObjective.ReducedCosts[j];
                Offer(new Move(Position: -1, Variable: j, sign, Fall: 0), cost, Math.Abs(gain));
            }
        }
    }

    // The slope of a held kink's own term just above (1) or below (-1) its value. A row cannot pass its limit.
    private double SlopeBeside(int kink, double sign)
    {
        int rowIndex = kink - vertex.Matrix.ScenarioCount;
        if (rowIndex < 0)
        {
            return sign > 0 ? vertex.Caps[kink] : 0;
        }

        Row row = vertex.Rows[rowIndex];
        double room = sign > 0 ? row.Max - vertex.Values[kink] : vertex.Values[kink] - row.Min;
        return room > Tolerance.Feasibility ? 0 : sign * double.PositiveInfinity;
    }

    // Among moves that cost nothing at the same reward, the one that gains most is taken.
    private void Offer(Move move, double cost, double gain)
    {
        if (gain <= ofMean.Noise || double.IsInfinity(cost))
        {
            return;
        }

        double rise = cost > ofObjective.Noise ? cost / gain : 0;
        double score = random?.NextDouble() ?? gain;
        if (rise < bestRise || (rise == bestRise && score > bestScore))
        {
            best = move;
            bestRise = rise;
            bestScore = score;
        }
    }

    /// <summary>The duals and reduced costs of one linear function at the vertex.</summary>
    private sealed class Prices(Vertex vertex)
    {
        private readonly double[] duals = new double[vertex.Matrix.VariableCount];
        private readonly double[][] heldRows = new double[vertex.Matrix.VariableCount][];

        /// <summary>For each held kink, the y with function + Σ y · row = 0 on the moving variables.</summary>
        public Span<double> Duals => duals.AsSpan(0, vertex.Basis.Size);

        public double[] ReducedCosts { get; } = new double[vertex.Matrix.RowLength];

        /// <summary>The largest price that cannot be told from 0.</summary>
        public double Noise { get; private set; }

        public void Compute(double[] function)
        {
            Basis basis = vertex.Basis;
            ReadOnlySpan<double> moving = basis.Gather(function);
            for (int i = 0; i < basis.Size; i++)
            {
                duals[i] = -Kernels.Dot(basis.Edge(i), moving);
                heldRows[i] = vertex.Matrix.Row(basis.Kinks[i]);
            }

            Kernels.Combine(heldRows.AsSpan(0, basis.Size), duals, ReducedCosts);
            Kernels.AddScaled(1, function, ReducedCosts);
            double residual = Kernels.Largest(basis.Gather(ReducedCosts));
            Noise = Tolerance.Pricing + (Tolerance.Rounding * Kernels.Largest(Duals)) + (NoisePerResidual * residual);
        }

        /// <summary>
        /// One step of iterative refinement. Where weights have no bound, what is left of their reduced costs comes off
        /// the checker's bound in full.
        /// </summary>
        public void RefineDuals()
        {
            ReadOnlySpan<double> residuals = vertex.Basis.Gather(ReducedCosts);
            for (int i = 0; i < vertex.Basis.Size; i++)
            {
                duals[i] -= Kernels.Dot(vertex.Basis.Edge(i), residuals);
            }
        }
    }
}
