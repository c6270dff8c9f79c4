namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>
/// The primal active-set method. It steps towards the optimum on the free variables. If a bound blocks the step, it
/// fixes that variable; if not, it frees the variable whose reduced cost is largest, until none is left.
/// </summary>
internal sealed class ActiveSetMethod
{
    // With fewer free variables than this, they are freed one at a time.
    private const int LeastForBatches = 48;

    private readonly QuadraticProgram program;

    // Variables whose reduced cost has proved to be rounding noise. They are not freed again.
    private readonly bool[] isRejected;

    // The variable that the last round freed alone, or -1.
    private int entering = -1;
    private int batchSize = 1;

    private ActiveSetMethod(QuadraticProgram program)
    {
        this.program = program;
        isRejected = new bool[program.X.Length];
    }

    private int VariableCount => isRejected.Length;

    /// <summary>Moves a program from its current point to its optimum, which must exist.</summary>
    public static void Minimise(QuadraticProgram program, CancellationToken token) =>
        new ActiveSetMethod(program).Run(token);

    private void Run(CancellationToken token)
    {
        int mostRounds = 1000 + (50 * VariableCount);
        for (int round = 0; round < mostRounds; round++)
        {
            token.ThrowIfCancellationRequested();
            if (!TryFullStep())
            {
                continue;
            }

            program.UpdateReducedCosts();

            // After many rounds, the first candidate is taken and not the best (Bland's rule), which cannot cycle.
            entering = ChooseEntering(takeFirst: round > 10 * VariableCount);
            if (entering < 0)
            {
                return;
            }

            if (!TryFreeBatch(round))
            {
                FreeEntering();
            }
        }

        throw new SolveFailedException("the active-set method reached its iteration limit");
    }

    // Steps to the optimum on the free set. False if a variable met a bound first, and was fixed there.
    private bool TryFullStep()
    {
        ReadOnlySpan<double> step = program.NewtonStep();
        (int blocker, double length) = program.FindBlocker(step, limit: 1);
        if (blocker < 0)
        {
            program.Advance(1, step);
            return true;
        }

        // A variable that turns back as soon as it is freed was freed by rounding noise.
        isRejected[blocker] |= blocker == entering && length == 0;
        entering = -1;
        batchSize = Math.Max(batchSize - 1, 1);
        program.Advance(length, step);
        program.Fix(blocker, step[blocker]);
        return false;
    }

    // Where many variables are free and few turn back, more and more are freed in one round.
    private bool TryFreeBatch(int round)
    {
        int freeCount = program.Free.Members.Length;
        bool mayBatch = freeCount >= LeastForBatches && round <= VariableCount;
        batchSize = mayBatch ? Math.Min(batchSize, freeCount) : 1;
        if (batchSize > 1 && program.Free.TryAdd(BestCandidates(batchSize)) > 0)
        {
            entering = -1;
            batchSize *= 2;
            return true;
        }

        batchSize++;
        return false;
    }

    private void FreeEntering()
    {
        if (!program.Free.TryAdd(entering))
        {
            // The objective is bounded, so a fall along a flat direction that nothing stops is rounding noise.
            int sign = program.ReducedCosts[entering] < 0 ? 1 : -1;
            isRejected[entering] = !program.TrySlide(entering, sign);
        }
    }

    private int ChooseEntering(bool takeFirst)
    {
        CostNoise noise = program.Noise();
        double[] costs = program.ReducedCosts;
        int best = -1;
        for (int j = 0; j < costs.Length; j++)
        {
            if (IsCandidate(j, noise) && (best < 0 || Math.Abs(costs[j]) > Math.Abs(costs[best])))
            {
                best = j;
                if (takeFirst)
                {
                    break;
                }
            }
        }

        return best;
    }

    private int[] BestCandidates(int count)
    {
        CostNoise noise = program.Noise();
        IEnumerable<int> candidates = Enumerable.Range(0, VariableCount).Where(j => IsCandidate(j, noise));
        return [.. candidates.OrderByDescending(j => Math.Abs(program.ReducedCosts[j])).Take(count)];
    }

    private bool IsCandidate(int j, CostNoise noise) =>
        !isRejected[j] && program.CanDescend(j, program.ReducedCosts[j]) && !program.IsNoise(j, noise);
}
