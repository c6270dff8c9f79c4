using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>The room in a <see cref="RunProgram"/>: for runs, and for the joints that have a lead-in.</summary>
internal readonly record struct ProgramSize(int Runs, int Joints)
{
    private const double Headroom = 1.4;
    private const int SpareRuns = 20;
    private const int SpareJoints = 12;

    /// <summary>Room for so many, and for some more.</summary>
    public static ProgramSize Around(double runs, int joints) =>
        new((int)(Headroom * runs) + SpareRuns, (2 * joints) + SpareJoints);

    /// <summary>The simplex keeps its matrix by row and by column.</summary>
    public double Bytes(int assets) => 2.0 * sizeof(double) * Runs * (assets + Joints);
}

/// <summary>
/// A lower bound on CDaR for the tuned simplex: the ES of some runs, at most one for each last period. A run's loss is
/// its summed loss plus the drawdown d at its joint. That is 0 until the joint has a lead-in, and then a variable with
/// <c>d ≥ the summed loss of each lead-in</c>. So rival peaks cost one variable, however many runs follow them.
/// </summary>
internal sealed class RunProgram
{
    // A new program keeps this many runs for each that counts now, and a few more.
    private const double KeptPerActive = 1.5;
    private const int SpareKept = 10;

    // So many moving joints never make a program stale.
    private const int SpareJoints = 10;

    private readonly ResolvedProblem problem;
    private readonly double alpha;
    private readonly ProgramSize size;
    private readonly TailProgram program;
    private readonly RunReturns returns;
    private readonly double[] row;

    // The run in each of the simplex's scenarios. One that was replaced while it was held stays, with a cap of 0.
    private readonly List<Run> runs = [];
    private readonly int[] slotOfPeriod;
    private readonly HashSet<Run> leadIns = [];
    private readonly Dictionary<int, int> variableOfJoint = [];

    /// <summary>A program without runs, which starts at some weights within their bounds.</summary>
    public RunProgram(ResolvedProblem problem, double alpha, ProgramSize size, double[] start, CancellationToken token)
    {
        this.problem = problem;
        this.alpha = alpha;
        this.size = size;
        Region region = TailProgram.RegionOf(problem) with
        {
            Lower = [.. problem.Region.Lower, .. new double[size.Joints]],
            Upper = [.. problem.Region.Upper, .. Enumerable.Repeat(double.PositiveInfinity, size.Joints)],
        };
        program = new TailProgram(problem, new KinkMatrix(region, size.Runs), _ => 0, token);

        // No drawdown is below 0. That keeps the program bounded, however few its runs.
        Vertex.Lower[Vertex.Matrix.Threshold] = 0;
        Vertex.StartAt(start);
        returns = new RunReturns(problem.Scenarios);
        row = new double[Vertex.Matrix.VariableCount];
        slotOfPeriod = new int[problem.Scenarios.Count];
        Array.Fill(slotOfPeriod, -1);
    }

    /// <summary>After a solve, the drawdown at which the tail begins.</summary>
    public double Threshold => Vertex.Threshold * problem.ReturnScale;

    public int KinksHeld => Vertex.Basis.Size;

    /// <summary>Whether joints, which a new program would mostly not need, make up much of the basis.</summary>
    public bool IsStale
    {
        get
        {
            int joints = variableOfJoint.Values.Count(variable => Vertex.IsMoving[variable]);
            return joints > SpareJoints + ((KinksHeld - joints) / 2);
        }
    }

    private Vertex Vertex => program.Vertex;

    private int AssetCount => problem.Region.AssetCount;

    /// <summary>The number of joints that some lead-ins end at.</summary>
    public static int CountJoints(IEnumerable<Run> runs) =>
        runs.Where(run => run.IsLeadIn).Select(run => run.Joint).Distinct().Count();

    /// <summary>The first period of the run that ends in this one; -1 if there is none.</summary>
    public int FirstOf(int period) => slotOfPeriod[period] < 0 ? -1 : runs[slotOfPeriod[period]].First;

    public bool HasLeadIn(Run leadIn) => leadIns.Contains(leadIn);

    /// <summary>The weights that minimise the bound at this mean, or at any mean for null.</summary>
    public double[] Solve(double? mean)
    {
        program.SetTarget(mean);
        return program.Solve()
            ? Vertex.Weights()[..AssetCount]
            : throw new SolveFailedException("the runs have no lowest point");
    }

    public bool HasRoomFor(List<Run> more)
    {
        int newJoints = CountJoints(more.Where(run => !variableOfJoint.ContainsKey(run.Joint)));
        int newSlots = more.Count(run => ReusableSlot(run) < 0);
        return runs.Count + newSlots <= size.Runs && variableOfJoint.Count + newJoints <= size.Joints;
    }

    /// <summary>Adds a new lead-in, or a run in place of the one with the same last period.</summary>
    public void Add(Run run)
    {
        if (run.IsLeadIn && !variableOfJoint.ContainsKey(run.Joint))
        {
            AddVariable(run.Joint);
        }

        int slot = TakeSlot(run);
        double cap = run.IsLeadIn ? TailProgram.HardCap : problem.Scenarios.ProbabilityOf(run.Last) / alpha;
        Vertex.ReplaceScenario(slot, RowOf(run), Math.Min(cap, TailProgram.HardCap));
    }

    /// <summary>After a solve, the runs and lead-ins that count or nearly do.</summary>
    public List<Run> RunsWorthKeeping()
    {
        List<Run> kept = [.. Highest(run => !run.IsLeadIn)];
        HashSet<int> joints = [.. kept.Select(run => run.Joint)];
        kept.AddRange(Highest(run => run.IsLeadIn && joints.Contains(run.Joint)));
        return kept;
    }

    /// <summary>After a solve, its dual solution: each period has the weight of all the runs that it is in.</summary>
    /// <param name="q">Receives the weights of the periods.</param>
    public Certificate Certificate(double[] q)
    {
        Certificate ofRuns = program.Certificate();
        Array.Clear(q);
        for (int slot = 0; slot < runs.Count; slot++)
        {
            double weight = Math.Max(ofRuns.ScenarioWeights[slot], 0);
            q[runs[slot].Last] += weight;
            if (runs[slot].First > 0)
            {
                q[runs[slot].First - 1] -= weight;
            }
        }

        double open = 0;
        for (int t = q.Length - 1; t >= 0; t--)
        {
            open += q[t];
            q[t] = open > Tolerance.Rounding ? open : 0;
        }

        return ofRuns with
        {
            ScenarioWeights = q,
        };
    }

    private IEnumerable<Run> Highest(Func<Run, bool> isOfKind)
    {
        int[] slots = [.. Enumerable.Range(0, runs.Count).Where(slot => Vertex.Caps[slot] > 0 && isOfKind(runs[slot]))];
        int active = slots.Count(slot => Vertex.Sides[slot] != Vertex.OutOfTail);
        return slots
            .OrderBy(slot => Vertex.Sides[slot] == Vertex.OutOfTail ? -Vertex.Values[slot] : double.MinValue)
            .Take((int)(KeptPerActive * active) + SpareKept)
            .Select(slot => runs[slot]);
    }

    // The slot of the run that this one replaces, unless the simplex holds it; otherwise -1.
    private int ReusableSlot(Run run)
    {
        int slot = run.IsLeadIn ? -1 : slotOfPeriod[run.Last];
        return slot >= 0 && !Vertex.IsHeld[slot] ? slot : -1;
    }

    private int TakeSlot(Run run)
    {
        int slot = ReusableSlot(run);
        if (slot < 0)
        {
            slot = runs.Count;
            runs.Add(run);
        }

        runs[slot] = run;
        if (run.IsLeadIn)
        {
            leadIns.Add(run);
            return slot;
        }

        if (slotOfPeriod[run.Last] >= 0)
        {
            Vertex.SetCap(slotOfPeriod[run.Last], 0);
        }

        slotOfPeriod[run.Last] = slot;
        return slot;
    }

    // A run's row is loss + d - z, and a lead-in's is loss - d.
    private double[] RowOf(Run run)
    {
        Array.Clear(row);
        Kernels.AddScaled(-1 / problem.ReturnScale, returns.Over(run), row);
        row[Vertex.Matrix.Threshold] = run.IsLeadIn ? 0 : -1;
        if (variableOfJoint.TryGetValue(run.Joint, out int variable))
        {
            row[variable] = run.IsLeadIn ? -1 : 1;
        }

        return row;
    }

    // The variable is 0 and outside the basis, so even a held row can take it. Only the gradient changes.
    private void AddVariable(int joint)
    {
        int variable = AssetCount + variableOfJoint.Count;
        variableOfJoint[joint] = variable;
        for (int slot = 0; slot < runs.Count; slot++)
        {
            if (runs[slot].Joint == joint)
            {
                double side = Vertex.Sides[slot];
                Vertex.SetSide(slot, Vertex.NoSide);
                Vertex.Matrix.Row(slot)[variable] = 1;
                Vertex.Matrix.Column(variable)[slot] = 1;
                Vertex.SetSide(slot, side);
            }
        }
    }
}
