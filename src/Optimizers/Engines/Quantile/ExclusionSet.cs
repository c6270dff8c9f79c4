using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The scenarios whose losses may pass the VaR, together within the tail probability, and the minimax program on
/// all the others. Its optimum is never below the VaR of its weights, and for the best set the two are equal.
/// It works on the <see cref="NearScenarios"/> alone, and numbers them in their own order.
/// </summary>
internal sealed class ExclusionSet
{
    // A start is near its optimum. At a low price of the rows that it breaks, the simplex would first stray far away.
    private const double FirstPenalty = 10;

    private readonly ResolvedProblem problem;
    private readonly ValueAtRisk measure;
    private readonly TailProgram program;
    private readonly ScenarioSet scenarios;
    private readonly double[] probabilities;
    private readonly double tailProbability;
    private readonly List<int> members = [];
    private readonly List<int> savedMembers = [];

    public ExclusionSet(ResolvedProblem problem, ValueAtRisk measure, NearScenarios near, CancellationToken token)
    {
        this.problem = problem;
        this.measure = measure;
        int[] kept = near.List();
        scenarios = Keep(problem.Scenarios, kept);
        probabilities = Array.ConvertAll(kept, problem.Scenarios.ProbabilityOf);
        tailProbability = near.Room;
        var matrix = new KinkMatrix(TailProgram.RegionOf(problem), new LossTable(scenarios, problem.ReturnScale));
        program = new TailProgram(problem, matrix, _ => TailProgram.HardCap, token, screened: false)
        {
            LeastPenalty = FirstPenalty,
        };
    }

    public IReadOnlyList<int> Members => members;

    /// <summary>The worst loss outside the set after the last solve, in scaled units.</summary>
    public double Level => program.Vertex.Threshold;

    /// <summary>Pivots and solves so far: the measure of work, which unlike time is the same on every run.</summary>
    public long Work => program.Simplex.Pivots + Solves;

    /// <summary>The probability that may still be excluded.</summary>
    private double Room
    {
        get
        {
            double room = tailProbability;
            foreach (int s in members)
            {
                room -= probabilities[s];
            }

            return room;
        }
    }

    private long Solves { get; set; }

    private Vertex Saved => field ??= new Vertex(program.Vertex.Matrix);

    public double[] Weights() => program.Vertex.Weights();

    /// <summary>By how much a scenario's loss passes <see cref="Level"/>.</summary>
    public double Excess(int scenario) => program.Vertex.Values[scenario];

    public void RemoveAt(int position)
    {
        program.Vertex.SetCap(members[position], TailProgram.HardCap);
        members.RemoveAt(position);
    }

    /// <summary>
    /// Excludes the worst scenarios of some weights, as many as fit, and returns the local minimum that follows.
    /// </summary>
    public double[] DescendFrom(double[] weights, Aim aim)
    {
        double[] returns = scenarios.OutcomesOf(weights).Values.ToArray();
        int[] worstFirst = [.. Enumerable.Range(0, returns.Length)];
        Array.Sort(returns, worstFirst);
        double room = tailProbability;
        foreach (int s in worstFirst)
        {
            room -= probabilities[s];
            if (room < 0)
            {
                break;
            }

            Add(s);
        }

        (double[] lower, double[] upper, _) = problem.Region;
        program.SetTarget(aim.Mean, aim.IsExact);
        program.Vertex.StartAt([.. weights.Select((weight, j) => Math.Clamp(weight, lower[j], upper[j]))]);
        Solve();
        Fill(random: null, except: -1);
        return Weights();
    }

    /// <exception cref="NoSolutionException">The level falls without end.</exception>
    public void Solve()
    {
        Solves++;
        if (program.Solve())
        {
            return;
        }

        // The claim is checked like an answer: the measure must be below 0 for the mix itself.
        double[] mix = program.Simplex.Ray[..^1];
        if (measure.Evaluate(problem.Scenarios.OutcomesOf(mix)) < 0)
        {
            throw NoSolutionException.Unbounded(
                "a long-short mix that costs nothing gains in every scenario outside the tail, "
                    + "which VaR takes for an arbitrage",
                mix
            );
        }

        throw new SolveFailedException("the simplex found no end to a step along which VaR does not fall");
    }

    /// <summary>Straight after a solve, excludes scenarios that set the level until the tail is full.</summary>
    /// <param name="random">Varies the choice of scenarios; null for the most promising each time.</param>
    /// <param name="except">A scenario that is not to be excluded, or -1.</param>
    public void Fill(Random? random, int except)
    {
        for (int round = 0; round < scenarios.Count; round++)
        {
            // A member whose loss has fallen below the level is taken back at no cost.
            for (int position = members.Count - 1; position >= 0; position--)
            {
                if (Excess(members[position]) < -Tolerance.Pricing)
                {
                    RemoveAt(position);
                }
            }

            int scenario = ChooseBinding(random, except);
            if (scenario < 0)
            {
                return;
            }

            Add(scenario);
            Solve();
        }
    }

    public void Save()
    {
        Saved.CopyFrom(program.Vertex);
        savedMembers.Clear();
        savedMembers.AddRange(members);
    }

    public void Restore()
    {
        program.Vertex.CopyFrom(Saved);
        members.Clear();
        members.AddRange(savedMembers);
    }

    private static ScenarioSet Keep(ScenarioSet all, int[] kept)
    {
        double[] Gather(double[] column)
        {
            double[] part = GC.AllocateUninitializedArray<double>(kept.Length);
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = column[kept[i]];
            }

            return part;
        }

        return kept.Length == all.Count ? all : ScenarioSet.WrapColumns(all.Assets, all.Columns.Select(Gather));
    }

    private void Add(int scenario)
    {
        members.Add(scenario);
        program.Vertex.SetCap(scenario, 0);
    }

    // A scenario that sets the level and fits into the set, or -1: the one whose dual weight promises the most for its
    // probability, after a random discount if a generator is given.
    private int ChooseBinding(Random? random, int except)
    {
        int best = -1;
        double bestScore = 0;
        double room = Room;
        ReadOnlySpan<int> kinks = program.Vertex.Basis.Kinks;
        for (int i = 0; i < kinks.Length; i++)
        {
            int s = kinks[i];
            if (s < scenarios.Count && s != except && program.Vertex.Caps[s] > 0 && probabilities[s] <= room)
            {
                double discount = random?.NextDouble() ?? 0;
                double score = program.Simplex.Duals[i] / probabilities[s] * (1 - discount);
                if (score > bestScore)
                {
                    best = s;
                    bestScore = score;
                }
            }
        }

        return best;
    }
}
