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
    private const double SuspectPenalty = 1e3;
    private const double LargestPenalty = 1e13;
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

    /// <param name="penalty">The first price of a broken row. A little above its final multiplier is fastest.</param>
    /// <exception cref="SolveFailedException">The pivots did not end.</exception>
    public SimplexOutcome Solve(double penalty = 1)
    {
        SimplexOutcome outcome;
        do
        {
            Screen?.Begin();
            outcome = MeetRows(penalty);
        } while (Screen?.Enlarge() == true);
        return outcome;
    }

    private SimplexOutcome MeetRows(double penalty)
    {
        long limit = Pivots + 10_000 + (200L * Vertex.Matrix.VariableCount) + (20L * Vertex.IsHeld.Length);
        Vertex.FindViolations();
        pricing.Penalty = penalty;
        for (double growth = 1.5; ; pricing.Penalty *= growth, growth = Math.Min(growth * growth, 100))
        {
            bool bounded = Descend(limit);
            bool wasViolated = Vertex.Violations.ContainsAnyExcept(0);
            if (!wasViolated)
            {
                return bounded ? SimplexOutcome.Optimal : SimplexOutcome.Unbounded;
            }

            // A row that needs a high price is nearly parallel to the others, and what is left of its violation may be
            // drift.
            if (pricing.Penalty > SuspectPenalty && Vertex.PivotsSinceRefresh > 0)
            {
                Vertex.Refresh();
            }

            if (Vertex.FindViolations() && pricing.Penalty > LargestPenalty)
            {
                return bounded ? SimplexOutcome.Infeasible : SimplexOutcome.Unbounded;
            }
        }
    }

    // Pivots to the optimum under the current penalty. False if there is none.
    private bool Descend(long limit)
    {
        int stalled = 0;
        bool isFresh = false;
        while (Choose(atRandom: stalled > StallLimit) is Move move)
        {
            token.ThrowIfCancellationRequested();
            if (++Pivots > limit)
            {
                throw new SolveFailedException("the simplex reached its pivot limit");
            }

            int position = Open(move);
            Stop stop = lineSearch.Along(position, move.Sign, move.Fall);
            if (Screen?.Allows(stop.Length, lineSearch.Rates) == false)
            {
                Abandon(move, position);
                Screen.Widen();
                continue;
            }

            if (double.IsInfinity(stop.Length))
            {
                Ray = new double[Vertex.Matrix.VariableCount];
                for (int j = 0; j < Vertex.Basis.Size; j++)
                {
                    Ray[Vertex.Basis.Variables[j]] = lineSearch.Direction[j];
                }

                Abandon(move, position);
                if (isFresh)
                {
                    return false;
                }

                // Rounding that has built up in the gradient can make a flat direction look like an arbitrage.
                Vertex.Refresh();
                Screen?.Recount();
                isFresh = true;
                continue;
            }

            Step(position, move.Sign, stop);
            (stalled, isFresh) = stop.Length > Tolerance.Rounding ? (0, false) : (stalled + 1, isFresh);
            if (++Vertex.PivotsSinceRefresh > 100 + (2 * Vertex.Basis.Size))
            {
                Vertex.Refresh();
            }

            Screen?.Follow();
            Vertex.Matrix.Losses.Trim();
        }

        return true;
    }

    // An optimum of the scenarios on show that meets every row must hold for the others too.
    private Move? Choose(bool atRandom)
    {
        Move? move;
        do
        {
            move = pricing.Choose(atRandom);
        } while (move is null && !Vertex.Violations.ContainsAnyExcept(0) && Screen?.Confirm() == false);
        return move;
    }

    // Returns the position of the edge along which the move goes.
    private int Open(Move move)
    {
        if (move.Variable < 0)
        {
            return move.Position;
        }

        Vertex.Basis.Grow(move.Variable);
        Vertex.IsMoving[move.Variable] = true;
        return Vertex.Basis.Size - 1;
    }

    private void Abandon(Move move, int position)
    {
        if (move.Variable >= 0)
        {
            Vertex.Basis.Shrink(position, position);
            Vertex.IsMoving[move.Variable] = false;
        }
    }

    private void Step(int position, double sign, Stop stop)
    {
        Basis basis = Vertex.Basis;
        Kernels.AddScaled(stop.Length, lineSearch.Rates, Vertex.Values);
        for (int j = 0; j < basis.Size; j++)
        {
            Vertex.X[basis.Variables[j]] += stop.Length * lineSearch.Direction[j];
        }

        foreach ((int scenario, _) in lineSearch.Crossed)
        {
            Vertex.SetSide(scenario, -Vertex.Sides[scenario]);
        }

        Release(basis.Kinks[position], sign);
        if (stop.Kink >= 0)
        {
            Hold(stop.Kink, stop.Limit);
            basis.Hold(position, stop.Kink);
        }
        else
        {
            int variable = basis.Variables[stop.VariablePosition];
            (Vertex.X[variable], Vertex.IsMoving[variable]) = (stop.Limit, false);
            basis.Shrink(position, stop.VariablePosition);
        }
    }

    private void Release(int kink, double sign)
    {
        if (kink >= 0)
        {
            Vertex.IsHeld[kink] = false;
            if (kink < Vertex.Matrix.ScenarioCount)
            {
                Vertex.SetSide(kink, sign > 0 ? Vertex.InTail : Vertex.Clear);
            }
        }
    }

    private void Hold(int kink, double value)
    {
        (Vertex.IsHeld[kink], Vertex.Values[kink]) = (true, value);
        if (kink < Vertex.Matrix.ScenarioCount)
        {
            Vertex.SetSide(kink, 0);
        }
        else
        {
            Vertex.Violations[kink - Vertex.Matrix.ScenarioCount] = 0;
        }
    }
}
