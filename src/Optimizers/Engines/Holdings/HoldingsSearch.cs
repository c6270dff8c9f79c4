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
    private readonly double[] leastOf = [.. problem.Source.Assets.Select(problem.Source.Constraints.MinHoldingOf)];
    private readonly PriorityQueue<(Choice[] Choices, Relaxed Answer), double> open = new();
    private double closedBound = double.PositiveInfinity;

    /// <summary>The optimum without limits on holdings.</summary>
    public Relaxed? Root { get; private set; }

    public Relaxed? Best { get; private set; }

    public int Solves { get; private set; }

    /// <summary>No portfolio has a lower value. Positive infinity if there is none.</summary>
    public double Bound =>
        Math.Min(closedBound, open.TryPeek(out _, out double bound) ? bound : double.PositiveInfinity);

    /// <summary>Whether the bound proves the best portfolio.</summary>
    public bool IsClosed => Bound >= Cutoff || Best?.Value - Bound <= Best?.Portfolio?.ClosedGap / 2;

    private int Count => problem.Whole.AssetCount;

    private double Cutoff =>
        Best is null ? double.PositiveInfinity : Best.Value - (Tolerance.Gap / 2 * Math.Abs(Best.Value));

    public static int Held(double[] weights) => weights.Length - weights.Count(0.0);

    /// <summary>Solves the root and finds a first portfolio, among the root's own holdings if it can.</summary>
    public void StartQuickly(double[]? hint)
    {
        if (SolveRoot() is not { } answer)
        {
            return;
        }

        Dive(Only(j => answer.Weights[j] != 0), answer);
        if (Best is null)
        {
            Dive(new Choice[Count], answer);
        }

        TryHint(hint);
    }

    /// <summary>
    /// Solves the root and looks for a good portfolio by plain swaps, which need nothing but solves. It starts from the
    /// assets of <paramref name="hint"/> too.
    /// </summary>
    public void Start(double[]? hint, double work)
    {
        if (SolveRoot() is not { } answer)
        {
            return;
        }

        Dive(new Choice[Count], answer);
        TryHint(hint);

        int[] newcomers = [.. Enumerable.Range(0, Count).OrderByDescending(j => Math.Abs(answer.Weights[j]))];
        int idle = 0;
        for (int turn = 0; Best is not null && idle < Count && Solves < work && Bound < Cutoff; turn++)
        {
            idle = Swap(newcomers[turn % Count]) ? 0 : idle + 1;
        }
    }

    /// <summary>
    /// Takes the best portfolio with each asset held long, short or not at all by its sign, if it is the best so far.
    /// </summary>
    public void TrySigns(double[] signs)
    {
        Choice ChoiceOf(double sign) =>
            sign switch
            {
                0 => Choice.Out,
                _ when least == 0 => Choice.In,
                > 0 => Choice.Long,
                _ => Choice.Short,
            };

        Dive(Array.ConvertAll(signs, ChoiceOf), null);
    }

    /// <summary>
    /// Branches on the open part with the lowest bound until none can hold a better portfolio, or the caller says stop.
    /// </summary>
    public void Branch(Func<bool> goOn)
    {
        Choice[] branches = least > 0 ? [Choice.Out, Choice.Long, Choice.Short] : [Choice.Out, Choice.In];
        while (open.TryPeek(out _, out double bound) && bound < Cutoff && goOn())
        {
            (Choice[] choices, Relaxed answer) = open.Dequeue();
            int asset = LargestOffender(choices, answer.Weights);
            foreach (Choice choice in branches)
            {
                Choice[] child = [.. choices];
                child[asset] = choice;
                bool keepsAnswer = Meets(answer.Weights[asset], choice) && Chosen(child) < most;
                if ((keepsAnswer ? answer : Solve(child)) is not { } childAnswer)
                {
                    continue;
                }

                Enter(child, childAnswer);
                if (Best is null)
                {
                    Dive(child, childAnswer);
                }
            }
        }
    }

    // How many assets the choices count as held.
    private static int Chosen(Choice[] choices) => choices.Count(choice => choice > Choice.Out);

    private Relaxed? SolveRoot()
    {
        Choice[] choices = new Choice[Count];
        Root = Solve(choices);
        if (Root is not null)
        {
            Enter(choices, Root);
        }

        return Root;
    }

    private void TryHint(double[]? hint)
    {
        if (hint is not null && open.Count > 0)
        {
            Try(j => hint[j] != 0);
        }
    }

    private bool IsTooSmall(double weight, int j) =>
        weight != 0 && Math.Abs(weight) < leastOf[j] - Tolerance.Feasibility;

    private bool Meets(double weight, Choice choice) =>
        choice switch
        {
            Choice.In => true,
            Choice.Long => weight >= least,
            Choice.Short => weight <= -least,
            _ => false,
        };

    private IEnumerable<int> Undecided(Choice[] choices, double[] weights) =>
        Enumerable.Range(0, Count).Where(j => choices[j] == Choice.Open && weights[j] != 0);

    // The largest undecided holding among those that break a limit.
    private int LargestOffender(Choice[] choices, double[] weights)
    {
        bool tooMany = Held(weights) > most;
        IEnumerable<int> offenders = Undecided(choices, weights).Where(j => tooMany || IsTooSmall(weights[j], j));
        return offenders.MaxBy(j => Math.Abs(weights[j]));
    }

    // Whether the answer is within the limits. If it is also the best so far, it is kept.
    private bool Accept(Relaxed answer)
    {
        bool complies = Held(answer.Weights) <= most && !answer.Weights.Where(IsTooSmall).Any();
        if (complies && (Best is null || answer.Value < Best.Value))
        {
            Best = answer;
        }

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
        answer ??= Solve(choices);
        while (answer is not null && answer.Value < Cutoff && !Accept(answer))
        {
            Tighten(choices, answer.Weights);
            answer = Solve(choices);
        }
    }

    // Drops a third of the holdings that are too many, or else rounds the smallest one below the least holding.
    private void Tighten(Choice[] choices, double[] weights)
    {
        double Size(int j) => MustHold(j) ? double.MaxValue : Math.Abs(weights[j]);
        int[] smallest = [.. Undecided(choices, weights).OrderBy(Size)];
        int excess = Held(weights) - most;
        if (excess > 0)
        {
            foreach (int j in smallest.Take((excess + 2) / 3))
            {
                choices[j] = Choice.Out;
            }

            return;
        }

        foreach (int j in smallest.Where(j => IsTooSmall(weights[j], j)).Take(1))
        {
            Choice side = weights[j] > 0 ? Choice.Long : Choice.Short;
            choices[j] = Size(j) < least / 2 ? Choice.Out : side;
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
        Relaxed? joint = held[newcomer] == 0 ? Solve(widened) : null;
        if (joint is null || joint.Weights[newcomer] == 0 || joint.Value >= Cutoff)
        {
            return false;
        }

        if (Held(joint.Weights) <= most)
        {
            Dive(widened, joint);
        }

        IEnumerable<int> holdings = Enumerable.Range(0, Count).Where(j => held[j] != 0);
        foreach (int rival in holdings.OrderBy(j => Math.Abs(joint.Weights[j])).Take(SwapRivals))
        {
            Try(j => (held[j] != 0 && j != rival) || j == newcomer);
        }

        return !ReferenceEquals(Best, before);
    }

    private Relaxed? Solve(Choice[] choices)
    {
        double[] lower = [.. problem.Whole.Lower];
        double[] upper = [.. problem.Whole.Upper];
        bool isFull = Chosen(choices) >= most;
        for (int j = 0; j < Count; j++)
        {
            if (choices[j] == Choice.Out || (choices[j] == Choice.Open && isFull))
            {
                lower[j] = Math.Max(lower[j], 0);
                upper[j] = Math.Min(upper[j], 0);
            }
            else if (choices[j] == Choice.Long)
            {
                lower[j] = Math.Max(lower[j], leastOf[j]);
            }
            else if (choices[j] == Choice.Short)
            {
                upper[j] = Math.Min(upper[j], -leastOf[j]);
            }

            if (lower[j] > upper[j])
            {
                return null;
            }
        }

        Solves++;
        var region = new Region(problem.Segments.Split(lower), problem.Segments.Split(upper), problem.Region.Rows);
        return problem.Within(region) is { } part ? relax(part) : null;
    }
}
