namespace PortfolioOpt.Optimizers.Engines.Simplex;

internal enum SimplexOutcome
{
    Optimal,
    Infeasible,
    Unbounded,
}

/// <summary>
/// A primal simplex for <c>min costs·x + Σ cap[s] · max(0, loss[s] - z)</c>, in the manner of Barrodale and Roberts.
/// The basis holds only the weights off their bounds, however many scenarios there are, and one step passes many
/// scenarios. Each solve goes on from the last vertex. Rows that it breaks are priced with a rising penalty.
/// </summary>
internal sealed class TailSimplex
{
    // The penalty rises by a factor that is squared each time, from the first to the largest.
    private const double FirstPenaltyGrowth = 1.5;
    private const double LargestPenaltyGrowth = 100;

    // Above the first penalty, a violation may be rounding drift. Above the second, the rows cannot be met.
    private const double SuspectPenalty = 1e3;
    private const double LargestPenalty = 1e13;

    // After this many steps of no length in a row, moves are chosen at random.
    private const int StallLimit = 50;

    private readonly Pricing pricing;
    private readonly LineSearch lineSearch;
    private readonly CancellationToken token;

    public TailSimplex(KinkMatrix matrix, CancellationToken token)
    {
        Vertex = new Vertex(matrix);
        pricing = new Pricing(Vertex);
        lineSearch = new LineSearch(Vertex);
        this.token = token;
    }

    public Vertex Vertex { get; }

    /// <summary>What keeps most of many scenarios out of the pivots; null to work on all.</summary>
    public Screen? Screen { get; set; }

    /// <summary>The pivots of all solves so far.</summary>
    public long Pivots { get; private set; }

    /// <summary>
    /// After an unbounded solve, the change in each variable along which the objective falls without end.
    /// </summary>
    public double[] Ray { get; private set; } = [];

    /// <summary>After a solve, the multiplier of each held kink, in basis order.</summary>
    public ReadOnlySpan<double> Duals => pricing.Duals;

    private long PivotsPerSolve => 10_000 + (200L * Vertex.Matrix.VariableCount) + (20L * Vertex.IsHeld.Length);

    private int PivotsPerRefresh => 100 + (2 * Vertex.Basis.Size);

    /// <param name="penalty">The first price of a broken row. A little above its final multiplier is fastest.</param>
    /// <exception cref="SolveFailedException">The pivots did not end.</exception>
    public SimplexOutcome Solve(double penalty = 1)
    {
        SimplexOutcome outcome;
        do
        {
            Screen?.BeginSolve();
            outcome = SolveWithRisingPenalty(penalty);
        } while (Screen?.TryEnlargeSample() == true);
        return outcome;
    }

    /// <summary>
    /// One pivot that the caller chose, without a screen. A move that does not fall stops at the first kink or bound.
    /// False if nothing stops it: see <see cref="Ray"/>.
    /// </summary>
    public bool Pivot(Move move)
    {
        CountPivot(long.MaxValue);
        int position = OpenEdge(move);
        Stop stop = lineSearch.Along(position, move.Sign, move.Fall);
        if (double.IsInfinity(stop.Length))
        {
            RecordRay();
            AbandonEdge(move, position);
            return false;
        }

        Step(stop.Length);
        UpdateBasis(position, move.Sign, stop);
        AfterPivot();
        return true;
    }

    private SimplexOutcome SolveWithRisingPenalty(double firstPenalty)
    {
        long pivotLimit = Pivots + PivotsPerSolve;
        Vertex.FindViolations();
        pricing.Penalty = firstPenalty;
        double growth = FirstPenaltyGrowth;
        while (true)
        {
            bool isBounded = Descend(pivotLimit);
            if (!Vertex.HasViolations)
            {
                return isBounded ? SimplexOutcome.Optimal : SimplexOutcome.Unbounded;
            }

            // A row that needs a high price is nearly parallel to the others, and what is left of its violation may be
            // drift.
            if (pricing.Penalty > SuspectPenalty && Vertex.PivotsSinceRefresh > 0)
            {
                Vertex.Refresh();
            }

            Vertex.FindViolations();
            if (Vertex.HasViolations && pricing.Penalty > LargestPenalty)
            {
                return isBounded ? SimplexOutcome.Infeasible : SimplexOutcome.Unbounded;
            }

            pricing.Penalty *= growth;
            growth = Math.Min(growth * growth, LargestPenaltyGrowth);
        }
    }

    // Pivots to the optimum under the current penalty. False if there is none.
    private bool Descend(long pivotLimit)
    {
        int stalledSteps = 0;
        bool isRecomputed = false;
        while (ChooseMove(atRandom: stalledSteps > StallLimit) is Move move)
        {
            CountPivot(pivotLimit);
            int position = OpenEdge(move);
            Stop stop = lineSearch.Along(position, move.Sign, move.Fall);
            if (Screen?.Allows(stop.Length, lineSearch.Rates) == false)
            {
                AbandonEdge(move, position);
                Screen.Widen();
                continue;
            }

            if (double.IsInfinity(stop.Length))
            {
                RecordRay();
                AbandonEdge(move, position);
                if (isRecomputed)
                {
                    return false;
                }

                // Rounding that has built up in the gradient can make a flat direction look like an arbitrage.
                Vertex.Refresh();
                Screen?.RecomputeGradient();
                isRecomputed = true;
                continue;
            }

            Step(stop.Length);
            UpdateBasis(position, move.Sign, stop);
            bool hasMoved = stop.Length > Tolerance.Rounding;
            stalledSteps = hasMoved ? 0 : stalledSteps + 1;
            isRecomputed = isRecomputed && !hasMoved;
            AfterPivot();
            Screen?.LeapIfWorthwhile(token);
        }

        return true;
    }

    // Null at an optimum. One that meets every row counts only once the screen confirms it for the hidden scenarios.
    private Move? ChooseMove(bool atRandom)
    {
        Move? move;
        do
        {
            move = pricing.Choose(atRandom);
        } while (move is null && !Vertex.HasViolations && Screen?.ConfirmOptimum() == false);
        return move;
    }

    private void CountPivot(long pivotLimit)
    {
        token.ThrowIfCancellationRequested();
        Pivots++;
        if (Pivots > pivotLimit)
        {
            throw new SolveFailedException("the simplex reached its pivot limit");
        }
    }

    // Returns the position of the edge along which the move goes.
    private int OpenEdge(Move move)
    {
        if (move.Variable < 0)
        {
            return move.Position;
        }

        Vertex.Basis.Grow(move.Variable);
        Vertex.IsMoving[move.Variable] = true;
        return Vertex.Basis.Size - 1;
    }

    private void AbandonEdge(Move move, int position)
    {
        if (move.Variable >= 0)
        {
            Vertex.Basis.Shrink(position, position);
            Vertex.IsMoving[move.Variable] = false;
        }
    }

    private void RecordRay()
    {
        Ray = new double[Vertex.Matrix.VariableCount];
        for (int j = 0; j < Vertex.Basis.Size; j++)
        {
            Ray[Vertex.Basis.Variables[j]] = lineSearch.Direction[j];
        }
    }

    // Moves the point along the searched edge, and turns over the scenarios that it passes.
    private void Step(double length)
    {
        Basis basis = Vertex.Basis;
        Kernels.AddScaled(length, lineSearch.Rates, Vertex.Values);
        Vertex.ValueError += length * lineSearch.RateError;
        for (int j = 0; j < basis.Size; j++)
        {
            Vertex.X[basis.Variables[j]] += length * lineSearch.Direction[j];
        }

        foreach ((int scenario, _) in lineSearch.Crossed)
        {
            Vertex.SetSide(scenario, -Vertex.Sides[scenario]);
        }
    }

    // The edge's own kink is let go. The kink that ended the step takes its place, or the variable that did leaves.
    private void UpdateBasis(int position, double sign, Stop stop)
    {
        Basis basis = Vertex.Basis;
        if (basis.Kinks[position] >= 0)
        {
            Vertex.Release(basis.Kinks[position], sign);
        }

        if (stop.Kink >= 0)
        {
            Vertex.Hold(stop.Kink, stop.Limit);
            basis.Hold(position, stop.Kink);
        }
        else
        {
            int variable = basis.Variables[stop.VariablePosition];
            Vertex.X[variable] = stop.Limit;
            Vertex.IsMoving[variable] = false;
            basis.Shrink(position, stop.VariablePosition);
        }
    }

    private void AfterPivot()
    {
        Vertex.PivotsSinceRefresh++;
        if (Vertex.PivotsSinceRefresh > PivotsPerRefresh)
        {
            Vertex.Refresh();
        }

        Screen?.AfterPivot();
        Vertex.Matrix.Losses.Trim();
    }
}
