using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>
/// CDaR by a cut for each period of the tail. The simplex minimises the ES of some runs of periods, and the runs from
/// the peaks to the deepest drawdowns of its answer are added, until it has them all. Within one program, a period's
/// run only moves to a later peak, and lead-ins keep the earlier ones, so the rounds end.
/// </summary>
internal sealed class RunMethod
{
    // A round adds the runs of a tail that is this much wider than α, of a few more periods, and of some more for each
    // kink that the simplex holds. A known start gets a wider tail still.
    private const double WiderTail = 1.05;
    private const double SparePeriods = 5;
    private const double PeriodsPerKink = 0.5;
    private const double WiderAtStart = 1.3;

    // The first program has room for the runs of this many rounds.
    private const int FirstRounds = 2;

    // A joint whose drawdown is more than this share of the threshold is no longer a peak. A new program starts the
    // runs from the true one, but only so often in a solve, since it forgets what the rounds have learnt.
    private const double StaleDepth = 0.02;
    private const int MostRestarts = 5;

    // The method gives up beyond this many joints with lead-ins, and some more for each asset that is held.
    private const int MostJoints = 150;
    private const int JointsPerAsset = 4;
    private const int MostRounds = 300;

    // A program may take the memory that was estimated for planes, or this many bytes.
    private const double LeastBytes = 20e6;

    private readonly ResolvedProblem problem;
    private readonly double alpha;
    private readonly CancellationToken token;
    private readonly DrawdownPath path;
    private readonly double[] periodWeights;
    private RunProgram program;

    // The new programs of this solve.
    private int renewals;

    /// <param name="problem">The problem.</param>
    /// <param name="alpha">The tail probability.</param>
    /// <param name="start">The optimum at a nearby target, if one is known.</param>
    /// <param name="token">Cancels a solve.</param>
    public RunMethod(ResolvedProblem problem, double alpha, double[]? start, CancellationToken token)
    {
        this.problem = problem;
        this.alpha = alpha;
        this.token = token;
        path = new DrawdownPath(problem);
        periodWeights = new double[problem.Scenarios.Count];
        var size = ProgramSize.Around(FirstRounds * problem.Scenarios.Count * TailToAdd(kinks: 0), joints: 0);
        program = new RunProgram(problem, alpha, size, start ?? problem.Start, token);
        if (start is not null)
        {
            path.MoveTo(start);
            TryAdd(MissingInTail(WiderAtStart * TailToAdd(kinks: 0)), start);
        }
    }

    // A drawdown no deeper than this is rounding noise.
    private double Noise => Tolerance.Snap * problem.ReturnScale;

    /// <summary>The optimum, or null where the tail falls into so many spells that planes are faster.</summary>
    public Candidate? Solve(double? mean)
    {
        renewals = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            token.ThrowIfCancellationRequested();
            double[] weights = program.Solve(mean);
            path.MoveTo(weights);

            // The simplex's shifts blur its threshold, so drawdowns just short of it must be known too.
            double threshold = Math.Max(program.Threshold - (Tolerance.Gap * problem.ReturnScale), Noise);
            if (KnowsAllBeyond(threshold))
            {
                return new Candidate(weights, program.Certificate(periodWeights), Engine.CuttingPlanes);
            }

            List<Run> missing = MissingInTail(TailToAdd(program.KinksHeld));
            if (!TryAdd(missing.Count > 0 ? missing : MissingBeyond(threshold), weights))
            {
                return null;
            }
        }

        return null;
    }

    private double TailToAdd(int kinks) =>
        (WiderTail * alpha) + ((SparePeriods + (PeriodsPerKink * kinks)) / problem.Scenarios.Count);

    private bool KnowsAllBeyond(double drawdown)
    {
        double[] falls = path.Falls;
        for (int t = 0; t < falls.Length; t++)
        {
            if (falls[t] <= -drawdown && !IsKnown(t))
            {
                return false;
            }
        }

        return true;
    }

    // Whether the program measures a period's drawdown from its true peak.
    private bool IsKnown(int period)
    {
        int first = program.FirstOf(period);
        int start = path.Starts[period];
        return first == start || (first > start && program.HasLeadIn(Run.LeadIn(start, first)));
    }

    private List<Run> MissingInTail(double probability) =>
        MissingBeyond(Math.Max(-path.Tail(Math.Min(probability, 1)).Boundary, Noise));

    // What the program lacks for the drawdowns that are at least this deep.
    private List<Run> MissingBeyond(double drawdown)
    {
        List<Run> missing = [];
        HashSet<Run> leadIns = [];
        double[] falls = path.Falls;
        for (int t = 0; t < falls.Length; t++)
        {
            if (falls[t] > -drawdown || IsKnown(t))
            {
                continue;
            }

            int first = program.FirstOf(t);
            int start = path.Starts[t];
            if (first < start)
            {
                missing.Add(new Run(start, t));
            }

            Run leadIn = Run.LeadIn(Math.Min(first, start), Math.Max(first, start));
            if (first >= 0 && !program.HasLeadIn(leadIn) && leadIns.Add(leadIn))
            {
                missing.Add(leadIn);
            }
        }

        return missing;
    }

    // A full or stale program makes way for a new one. False if that would be too large.
    private bool TryAdd(List<Run> missing, double[] weights)
    {
        if (program.HasRoomFor(missing) && !(renewals == 0 && program.IsStale))
        {
            missing.ForEach(program.Add);
            return true;
        }

        List<Run> runs = RunsOfNewProgram(missing, restarts: renewals++ < MostRestarts);
        int joints = RunProgram.CountJoints(runs);
        var size = ProgramSize.Around(runs.Count + program.KinksHeld, joints);
        int heldAssets = weights.Length - weights.Count(0.0);
        bool fits = size.Bytes(weights.Length) <= Math.Max(MemoryEstimate.PlaneBytes(problem), LeastBytes);
        if (!fits || joints > MostJoints + (JointsPerAsset * heldAssets))
        {
            return false;
        }

        program = new RunProgram(problem, alpha, size, weights, token);
        runs.ForEach(program.Add);
        return true;
    }

    // In an order in which most runs extend the one before.
    private List<Run> RunsOfNewProgram(List<Run> missing, bool restarts)
    {
        HashSet<int> replaced = [.. missing.Where(run => !run.IsLeadIn).Select(run => run.Last)];
        List<Run> runs = program.RunsWorthKeeping();
        runs.RemoveAll(run => !run.IsLeadIn && replaced.Contains(run.Last));
        runs.AddRange(missing);
        runs = restarts ? runs.ConvertAll(FromTruePeak) : runs;

        HashSet<int> joints = [.. runs.Where(run => !run.IsLeadIn).Select(run => run.Joint)];
        runs.RemoveAll(run => !joints.Contains(run.Joint));
        runs.Sort((a, b) => a.First != b.First ? a.First.CompareTo(b.First) : a.Last.CompareTo(b.Last));
        return runs;
    }

    private Run FromTruePeak(Run run)
    {
        int start = path.Starts[run.Last];
        bool isStale =
            !run.IsLeadIn && run.First > start && -path.Falls[run.First - 1] > StaleDepth * program.Threshold;
        return isStale ? run with { First = start } : run;
    }
}
