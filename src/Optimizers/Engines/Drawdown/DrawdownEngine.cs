using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>
/// CDaR by a cut for each period of the tail. The simplex minimises the ES of some runs of periods, and the runs from
/// the peaks to the deepest drawdowns of its answer are added, until it has them all. A period's run only ever moves to
/// a later peak, and lead-ins keep the earlier ones, so the rounds end. Where the tail falls into very many spells the
/// program grows slow and the measure is nearly smooth, so tangent planes take over.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="alpha">The tail probability.</param>
/// <param name="createPlanes">Makes the engine that takes over.</param>
/// <param name="token">Cancels a solve.</param>
internal sealed class DrawdownEngine(
    ResolvedProblem problem,
    double alpha,
    Func<IConvexEngine> createPlanes,
    CancellationToken token
) : IConvexEngine
{
    // A round adds the runs of a tail that is this much wider than α, and of a few more periods.
    private const double WiderTail = 1.05;
    private const double SparePeriods = 5;

    // The first program has room for the runs of this many rounds.
    private const int FirstRounds = 2;

    // Planes take over beyond this many joints with lead-ins, and some more for each asset that is held.
    private const int MostJoints = 150;
    private const int JointsPerAsset = 4;
    private const int MostRounds = 300;

    private readonly DrawdownPath path = new(problem);
    private readonly double[] periodWeights = new double[problem.Scenarios.Count];
    private RunProgram? program;
    private IConvexEngine? planes;

    /// <summary>Whether tangent planes have taken over.</summary>
    public bool HasHandedOver => planes is not null;

    private RunProgram Program => program ??= new(problem, alpha, FirstSize, problem.Start, token);

    private ProgramSize FirstSize => ProgramSize.Around(FirstRounds * problem.Scenarios.Count * TailToAdd, joints: 0);

    private double TailToAdd => Math.Min((WiderTail * alpha) + (SparePeriods / problem.Scenarios.Count), 1);

    // A drawdown no deeper than this is rounding noise.
    private double Noise => Tolerance.Snap * problem.ReturnScale;

    public Candidate Solve(double? mean)
    {
        if (planes is null && SolveByRuns(mean) is { } answer)
        {
            return answer;
        }

        program = null;
        planes ??= createPlanes();
        return planes.Solve(mean);
    }

    // Null if planes must take over.
    private Candidate? SolveByRuns(double? mean)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            token.ThrowIfCancellationRequested();
            double[] weights = Program.Solve(mean);
            path.MoveTo(weights);

            // The simplex's shifts blur its threshold, so drawdowns just short of it must be known too.
            double threshold = Math.Max(Program.Threshold - (Tolerance.Gap * problem.ReturnScale), Noise);
            if (KnowsAllBeyond(threshold))
            {
                return new Candidate(weights, Program.Certificate(periodWeights), Engine.CuttingPlanes);
            }

            double boundary = -path.Tail(TailToAdd).Boundary;
            List<Run> missing = MissingFrom(Math.Max(boundary, Noise));
            if (!TryAdd(missing.Count > 0 ? missing : MissingFrom(threshold), weights))
            {
                return null;
            }
        }

        return null;
    }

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
        int first = Program.FirstOf(period);
        int start = path.Starts[period];
        return first == start || (first > start && Program.HasLeadIn(Run.LeadIn(start, first)));
    }

    // What the program lacks for the drawdowns that are at least this deep.
    private List<Run> MissingFrom(double drawdown)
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

            int first = Program.FirstOf(t);
            int start = path.Starts[t];
            if (first < start)
            {
                missing.Add(new Run(start, t));
            }

            Run leadIn = Run.LeadIn(Math.Min(first, start), Math.Max(first, start));
            if (first >= 0 && !Program.HasLeadIn(leadIn) && leadIns.Add(leadIn))
            {
                missing.Add(leadIn);
            }
        }

        return missing;
    }

    // A full program makes way for a new one with the runs that still matter. False if that would be too large.
    private bool TryAdd(List<Run> missing, double[] weights)
    {
        if (Program.HasRoomFor(missing))
        {
            missing.ForEach(Program.Add);
            return true;
        }

        HashSet<int> replaced = [.. missing.Where(run => !run.IsLeadIn).Select(run => run.Last)];
        List<Run> runs = Program.RunsWorthKeeping();
        runs.RemoveAll(run => !run.IsLeadIn && replaced.Contains(run.Last));
        runs.AddRange(missing);
        int joints = RunProgram.CountJoints(runs);
        ProgramSize size = ProgramSize.Around(runs.Count, joints);
        int heldAssets = weights.Length - weights.Count(0.0);
        bool isLargerThanPlanes = size.Bytes(weights.Length) > MemoryEstimate.PlaneBytes(problem);
        if (joints > MostJoints + (JointsPerAsset * heldAssets) || isLargerThanPlanes)
        {
            return false;
        }

        // In this order, most runs extend the one before.
        runs.Sort((a, b) => a.First != b.First ? a.First.CompareTo(b.First) : a.Last.CompareTo(b.Last));
        program = new RunProgram(problem, alpha, size, weights, token);
        runs.ForEach(program.Add);
        return true;
    }
}
