using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The scenarios whose losses may pass the VaR, together within the tail probability, and the minimax program on
/// all the others. Its optimum is never below the VaR of its weights, and for the best set the two are equal.
/// </summary>
internal sealed class ExclusionSet
{
    private readonly ValueAtRisk measure;
    private readonly TailProgram program;
    private readonly ScenarioSet scenarios;
    private readonly double tailProbability;
    private readonly Vertex saved;
    private readonly List<int> members = [];
    private readonly List<int> savedMembers = [];

    public ExclusionSet(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
    {
        this.measure = measure;
        program = TailProgram.Shortfall(problem, 0, token, screened: false);
        scenarios = problem.Scenarios;
        tailProbability = measure.TailBudget;
        saved = new Vertex(program.Vertex.Matrix);
    }

    public IReadOnlyList<int> Members => members;

    /// <summary>The worst loss outside the set after the last solve, in scaled units.</summary>
    public double Level => program.Vertex.Threshold;

    /// <summary>Pivots and solves so far: the measure of work, which unlike time is the same on every run.</summary>
    public long Work => program.Simplex.Pivots + Solves;

    /// <summary>The probability that may still be excluded.</summary>
    public double Room
    {
        get
        {
            double room = tailProbability;
            foreach (int s in members)
            {
                room -= scenarios.ProbabilityOf(s);
            }

            return room;
        }
    }

    private long Solves { get; set; }

    public double[] Weights() => program.Vertex.Weights();

    /// <summary>By how much a scenario's loss passes <see cref="Level"/>.</summary>
    public double Excess(int scenario) => program.Vertex.Values[scenario];

    public void SetTarget(double? mean, bool exact) => program.SetTarget(mean, exact);

    public void Add(int scenario)
    {
        members.Add(scenario);
        program.Vertex.SetCap(scenario, 0);
    }

    public void RemoveAt(int position)
    {
        program.Vertex.SetCap(members[position], TailProgram.HardCap);
        members.RemoveAt(position);
    }

    /// <summary>Replaces the set by the worst scenarios of some weights, as many as fit.</summary>
    public void TakeTailOf(double[] weights)
    {
        while (members.Count > 0)
        {
            RemoveAt(members.Count - 1);
        }

        double[] returns = scenarios.OutcomesOf(weights).Values.ToArray();
        double room = tailProbability;
        foreach (int s in Enumerable.Range(0, returns.Length).OrderBy(s => returns[s]))
        {
            room -= scenarios.ProbabilityOf(s);
            if (room < 0)
            {
                return;
            }

            Add(s);
        }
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
        if (measure.Evaluate(scenarios.OutcomesOf(mix)) < 0)
        {
            throw NoSolutionException.Unbounded(
                "a long-short mix that costs nothing gains in every scenario outside the tail, "
                    + "which VaR takes for an arbitrage",
                mix
            );
        }

        throw new SolveFailedException("the simplex found no end to a step along which VaR does not fall");
    }

    /// <summary>
    /// Straight after a solve, a scenario that sets the level and fits into the set, or -1: the one whose
    /// dual weight promises the most for its probability, after a random discount if a generator is given.
    /// </summary>
    public int ChooseBinding(Random? random, int except)
    {
        int best = -1;
        double bestScore = 0;
        double room = Room;
        ReadOnlySpan<int> kinks = program.Vertex.Basis.Kinks;
        for (int i = 0; i < kinks.Length; i++)
        {
            int s = kinks[i];
            if (s < scenarios.Count && s != except && program.Vertex.Caps[s] > 0 && scenarios.ProbabilityOf(s) <= room)
            {
                double discount = random?.NextDouble() ?? 0;
                double score = program.Simplex.Duals[i] / scenarios.ProbabilityOf(s) * (1 - discount);
                if (score > bestScore)
                {
                    best = s;
                    bestScore = score;
                }
            }
        }

        return best;
    }

    public void Save()
    {
        saved.CopyFrom(program.Vertex);
        savedMembers.Clear();
        savedMembers.AddRange(members);
    }

    public void Restore()
    {
        program.Vertex.CopyFrom(saved);
        members.Clear();
        members.AddRange(savedMembers);
    }
}
