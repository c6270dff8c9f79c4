namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// A tabu search over choices of holdings. Each step ranks all moves by their estimates, solves the first few, and
/// takes the best of those, even uphill. It never stands on a choice twice, and for a few steps it does not undo a
/// move. When it stalls, it starts again from a change to the best choice. Work is counted in solves, and a walk with
/// more work begins with the same steps as one with less.
/// </summary>
internal sealed class HoldingsWalk
{
    // The most moves that a step solves, from the best choice so far and from any other.
    private const int TriesAtBest = 30;
    private const int Tries = 8;

    // The work without progress that ends a long walk and a short one, and the share of long ones.
    private const double LongPatience = 100;
    private const double ShortPatience = 15;
    private const double LongShare = 0.25;

    // The most holdings that a new start replaces or adds. Those added are drawn from so many times as many entrants.
    private const int MostChanged = 12;
    private const int EntrantsPerAdded = 3;

    // The most steps for which an asset that has left stays out, and one that has entered stays in.
    private const int StaysOut = 5;
    private const int StaysIn = 2;

    // The share of a surprise that is remembered after each step.
    private const double Fading = 0.9;

    private const int MostRemembered = 5_000;

    private readonly Neighbourhood neighbourhood;
    private readonly ReturnTarget? target;
    private readonly Random random;
    private readonly ChoiceKey keys;
    private readonly Dictionary<ulong, Trial?> solved = [];
    private readonly HashSet<ulong> visited = [];

    // The step until which an asset stays as it is, held or not.
    private readonly Dictionary<int, long> tabuUntil = [];
    private long step;
    private double mostWork;

    // The most by which a move has lately done better than its estimate.
    private double surprise;

    public HoldingsWalk(Neighbourhood neighbourhood, ReturnTarget? target, Trial start, int seed)
    {
        this.neighbourhood = neighbourhood;
        this.target = target;
        random = new Random(seed);
        keys = new ChoiceKey(Limits.FixesSides);
        Best = start;
    }

    /// <summary>The best of the start and all that were solved.</summary>
    public Trial Best { get; private set; }

    public double Work { get; private set; }

    private HoldingLimits Limits => neighbourhood.Limits;

    private bool HasWork => Work < mostWork;

    /// <summary>Takes moves from some holdings for as long as they lower the risk and this much work lasts.</summary>
    public void Descend(Holding[] holdings, double work)
    {
        mostWork = Work + work;
        tabuUntil.Clear();
        Trial? current = Solve(holdings);
        while (current is not null && HasWork && Step(current) is { } next && next.Beats(current))
        {
            current = next;
        }
    }

    /// <summary>Walks from one start after another.</summary>
    /// <param name="work">The work to spend.</param>
    /// <param name="startsAtBest">Whether the first start is the best choice itself.</param>
    public void Explore(double work, bool startsAtBest)
    {
        mostWork = Work + work;
        if (startsAtBest)
        {
            Walk(Best, LongPatience);
        }

        while (HasWork)
        {
            tabuUntil.Clear();
            if (solved.Count > MostRemembered)
            {
                solved.Clear();
                visited.Clear();
            }

            if (random.NextDouble() >= LongShare && Narrowed(Widened(Best)) is { } mixed)
            {
                Walk(mixed, ShortPatience);
            }
            else
            {
                Walk(Shaken(Best), LongPatience);
            }
        }
    }

    private void Walk(Trial start, double patience)
    {
        Trial lowest = start;
        Trial current = start;
        double deadline = Work + patience;
        while (Work < deadline && HasWork && Step(current) is { } next)
        {
            current = next;
            if (current.Beats(lowest))
            {
                lowest = current;
                deadline = Work + patience;
            }
        }
    }

    // Null if no move that was tried leads to a new portfolio.
    private Trial? Step(Trial from)
    {
        ulong key = keys.Of(from.Holdings);
        visited.Add(key);
        surprise *= Fading;
        bool IsAllowed(Move move) =>
            (!IsTabu(move) || from.Risk + move.Change < Best.Risk) && !visited.Contains(keys.After(key, move));

        Trial? next = null;
        Move taken = default;
        foreach (Move move in Rank(from, Best.Beats(from) ? Tries : TriesAtBest, IsAllowed))
        {
            double estimate = from.Risk + move.Change;
            bool isSettled = next is not null && (next.Beats(from) || estimate - surprise > next.Risk);
            if (isSettled || !HasWork)
            {
                break;
            }

            // A weight may fall to 0, so that a move ends on a choice that was visited.
            Trial? trial = Solve(move.ApplyTo(from.Holdings));
            if (trial is null || visited.Contains(keys.Of(trial.Holdings)))
            {
                visited.Add(keys.After(key, move));
                continue;
            }

            surprise = Math.Max(surprise, estimate - trial.Risk);
            if (next is null || trial.Beats(next))
            {
                next = trial;
                taken = move;
            }
        }

        MakeTabu(taken, longer: 0);
        return next;
    }

    // Some holdings, drawn at random, each give way to the best entrant.
    private Trial Shaken(Trial from)
    {
        int count = DrawCount(from.Holdings.Length / 2);
        for (int k = 0; k < count && HasWork; k++)
        {
            Holding leaving = from.Holdings[random.Next(from.Holdings.Length)];
            if (Rank(from, 1, move => move.Leaving == leaving && !IsTabu(move)) is [Move best])
            {
                from = Solve(best.ApplyTo(from.Holdings)) ?? from;
                MakeTabu(best, longer: count);
            }
        }

        return from;
    }

    // One holding, drawn at random, gives way to several good entrants, whatever the limit on their number. Assets that
    // pay only together, as hedges do, get in this way.
    private Trial? Widened(Trial from)
    {
        int held = from.Holdings.Length;
        int count = DrawCount(held);
        int wanted = EntrantsPerAdded * count;

        // One entrant is often among the best moves with each of many holdings.
        Move[] moves = Rank(from, wanted * Math.Min(held, MostChanged), move => move.Entering is not null);
        Holding[] entrants =
        [
            .. moves.Select(move => move.Entering!.Value).DistinctBy(each => each.Asset).Take(wanted),
        ];
        random.Shuffle(entrants);
        Holding leaving = from.Holdings[random.Next(held)];
        IEnumerable<Holding> staying = from.Holdings.Where(each => each != leaving || Limits.MustHold(each.Asset));
        return Solve([.. staying.Concat(entrants.Take(count)).OrderBy(each => each.Asset)]);
    }

    // Drops the smallest holdings, a third of the excess at a time.
    private Trial? Narrowed(Trial? trial)
    {
        while (trial?.Holdings.Length - Limits.Most is > 0 and int excess)
        {
            trial = Solve(trial!.WithoutSmallest((excess + 2) / 3, Limits));
        }

        return trial;
    }

    private int DrawCount(int size) => 2 + random.Next(Math.Min(size + 1, MostChanged - 1));

    private Move[] Rank(Trial from, int count, Func<Move, bool> isAllowed)
    {
        Work += neighbourhood.WorkOfModel(from);
        step++;
        return MoveRanking.Best(neighbourhood.ModelAt(from, target, random), Limits, count, isAllowed);
    }

    private Trial? Solve(Holding[] holdings)
    {
        ulong key = keys.Of(holdings);
        if (solved.TryGetValue(key, out Trial? trial))
        {
            return trial;
        }

        Work++;
        trial = neighbourhood.Solve(holdings, target);
        solved[key] = trial;
        if (trial is not null && trial.Holdings.Length <= Limits.Most && trial.Beats(Best))
        {
            Best = trial;
        }

        return trial;
    }

    private bool IsTabu(Move move) => IsTabu(move.Leaving) || IsTabu(move.Entering);

    private bool IsTabu(Holding? holding) => holding is { } some && tabuUntil.GetValueOrDefault(some.Asset) >= step;

    private void MakeTabu(Move move, int longer)
    {
        if (move.Leaving is { } leaving)
        {
            tabuUntil[leaving.Asset] = step + longer + random.Next(1, StaysOut + 1);
        }

        if (move.Entering is { } entering)
        {
            tabuUntil[entering.Asset] = step + random.Next(StaysIn + 1);
        }
    }
}
