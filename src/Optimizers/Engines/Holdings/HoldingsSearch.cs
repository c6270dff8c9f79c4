namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// The optimum under some choices when the limits on holdings are otherwise ignored, with a lower bound on its value.
/// </summary>
internal sealed record Relaxed(double[] Weights, double Value, double Bound, Portfolio? Portfolio);

/// <summary>
/// Minimises anything that can be solved without limits on holdings, under those limits: a dive finds a portfolio,
/// swaps improve it, and branch and bound closes the gap as far as the work allows. Work is counted in solves.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="relax">Solves a part of the problem; null if that has no answer.</param>
internal sealed class HoldingsSearch(ResolvedProblem problem, Func<ResolvedProblem, Relaxed?> relax)
{
    // How many of the smallest holdings a newcomer is tried against.
    private const int SwapRivals = 4;

    private readonly int most = problem.Source.Constraints.MaxAssets ?? int.MaxValue;
    private readonly double least = problem.Source.Constraints.MinHolding;
    private readonly PriorityQueue<(Choice[] Choices, Relaxed Answer), double> open = new();
    private double closedBound = double.PositiveInfinity;

    public Relaxed? Best { get; private set; }

    public int Solves { get; private set; }

    /// <summary>No portfolio has a lower value. Positive infinity if there is none.</summary>
    public double Bound =>
        Math.Min(closedBound, open.TryPeek(out _, out double bound) ? bound : double.PositiveInfinity);

    private int Count => problem.Whole.AssetCount;

    private double Cutoff =>
        Best is null ? double.PositiveInfinity : Best.Value - (Tolerance.Gap / 2 * Math.Abs(Best.Value));

    /// <summary>
    /// Solves the root and looks for a good portfolio, starting from the assets of <paramref name="hint"/> too.
    /// </summary>
    public void Start(double[]? hint, int work)
    {
        Choice[] root = new Choice[Count];
        if (Solve(root) is not { } answer)
        {
            return;
        }

        Enter(root, answer);
        Dive(root, answer);
        if (hint is not null && open.Count > 0)
        {
            Try(j => hint[j] != 0);
        }

        int[] newcomers = [.. Enumerable.Range(0, Count).OrderByDescending(j => Math.Abs(answer.Weights[j]))];
        for (int turn = 0, idle = 0; Best is not null && idle < Count && Solves < work && Bound < Cutoff; turn++)
        {
            idle = Swap(newcomers[turn % Count]) ? 0 : idle + 1;
        }
    }

    /// <summary>
    /// Takes the best portfolio with each asset held long (1), short (-1) or not at all (0), if it is the best so far.
    /// </summary>
    public void TrySigns(double[] signs) => Dive(Array.ConvertAll(signs, sign => sign == 0 ? Choice.Out
                : least == 0 ? Choice.In
                : sign > 0 ? Choice.Long
                : Choice.Short), null);

    /// <summary>
    /// Branches on the open part with the lowest bound until none can hold a better portfolio, or the caller says stop.
    /// </summary>
    public void Branch(Func<bool> goOn)
    {
        while (open.TryPeek(out var node, out double bound) && bound < Cutoff && goOn())
        {
            open.Dequeue();
            double[] w = node.Answer.Weights;
            bool tooMany = Held(w) > most;
            int j = Enumerable
                .Range(0, Count)
                .Where(j => node.Choices[j] == Choice.Open && w[j] != 0 && (tooMany || IsTooSmall(w[j])))
                .MaxBy(j => Math.Abs(w[j]));
            foreach (
                Choice choice in least > 0 ? [Choice.Out, Choice.Long, Choice.Short] : (Choice[])[Choice.Out, Choice.In]
            )
            {
                Choice[] child = [.. node.Choices];
                child[j] = choice;
                bool stillHolds = choice switch
                {
                    Choice.In => true,
                    Choice.Long => w[j] >= least,
                    Choice.Short => w[j] <= -least,
                    _ => false,
                };
                if ((stillHolds && child.Count(c => c > Choice.Out) < most ? node.Answer : Solve(child)) is { } answer)
                {
                    Enter(child, answer);
                    if (Best is null)
                    {
                        Dive(child, answer);
                    }
                }
            }
        }
    }

    private static int Held(double[] weights) => weights.Length - weights.Count(0.0);

    private bool IsTooSmall(double weight) => weight != 0 && Math.Abs(weight) < least - Tolerance.Feasibility;

    private bool Accept(Relaxed answer)
    {
        bool complies = Held(answer.Weights) <= most && !Array.Exists(answer.Weights, IsTooSmall);
        Best = complies && !(Best?.Value <= answer.Value) ? answer : Best;
        return complies;
    }

    private void Enter(Choice[] choices, Relaxed answer)
    {
        if (Accept(answer) || answer.Bound >= Cutoff)
        {
            closedBound = Math.Min(closedBound, answer.Bound);
        }
        else
        {
            open.Enqueue((choices, answer with { Portfolio = null }), answer.Bound);
        }
    }

    // Drops the smallest holdings, and rounds those below the least holding, until the limits hold.
    private void Dive(Choice[] from, Relaxed? answer)
    {
        Choice[] choices = [.. from];
        for (
            answer ??= Solve(choices);
            answer is not null && answer.Value < Cutoff && !Accept(answer);
            answer = Solve(choices)
        )
        {
            double[] w = answer.Weights;
            int excess = Held(w) - most;
            int[] smallest =
            [
                .. Enumerable
                    .Range(0, Count)
                    .Where(j => choices[j] == Choice.Open && w[j] != 0)
                    .OrderBy(j => MustHold(j) ? double.MaxValue : Math.Abs(w[j])),
            ];
            foreach (
                int j in excess > 0 ? smallest.Take((excess + 2) / 3) : smallest.Where(j => IsTooSmall(w[j])).Take(1)
            )
            {
                choices[j] =
                    excess > 0 || (Math.Abs(w[j]) < least / 2 && !MustHold(j)) ? Choice.Out
                    : w[j] > 0 ? Choice.Long
                    : Choice.Short;
            }
        }
    }

    private bool MustHold(int j) => problem.Whole.Lower[j] > 0 || problem.Whole.Upper[j] < 0;

    private Choice[] Only(Func<int, bool> allowed) =>
        [.. Enumerable.Range(0, Count).Select(j => allowed(j) ? Choice.Open : Choice.Out)];

    private void Try(Func<int, bool> allowed) => Dive(Only(allowed), null);

    // The best portfolio plus one newcomer bounds every swap that brings it in, so most newcomers take one solve.
    private bool Swap(int newcomer)
    {
        Relaxed before = Best!;
        double[] held = before.Weights;
        Choice[] widened = Only(j => held[j] != 0 || j == newcomer);
        if (
            held[newcomer] != 0
            || Solve(widened) is not { } joint
            || joint.Weights[newcomer] == 0
            || joint.Value >= Cutoff
        )
        {
            return false;
        }

        if (Held(joint.Weights) <= most)
        {
            Dive(widened, joint);
        }

        foreach (
            int rival in Enumerable
                .Range(0, Count)
                .Where(j => held[j] != 0)
                .OrderBy(j => Math.Abs(joint.Weights[j]))
                .Take(SwapRivals)
        )
        {
            Try(j => (held[j] != 0 && j != rival) || j == newcomer);
        }

        return !ReferenceEquals(Best, before);
    }

    private Relaxed? Solve(Choice[] choices)
    {
        double[] lower = [.. problem.Whole.Lower];
        double[] upper = [.. problem.Whole.Upper];
        bool isFull = choices.Count(choice => choice > Choice.Out) >= most;
        for (int j = 0; j < Count; j++)
        {
            bool isOut = choices[j] == Choice.Out || (choices[j] == Choice.Open && isFull);
            lower[j] = Math.Max(
                lower[j],
                isOut ? 0
                    : choices[j] == Choice.Long ? least
                    : lower[j]
            );
            upper[j] = Math.Min(
                upper[j],
                isOut ? 0
                    : choices[j] == Choice.Short ? -least
                    : upper[j]
            );
            if (lower[j] > upper[j])
            {
                return null;
            }
        }

        Solves++;
        return
            problem.Within(
                problem.Region with
                {
                    Lower = problem.Segments.Split(lower),
                    Upper = problem.Segments.Split(upper),
                }
            )
                is { } part
            ? relax(part)
            : null;
    }
}
