using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace PortfolioOpt.Data;

/// <summary>New shares for old ones: 2 for 1 halves the price, and 1 for 10 is a reverse split.</summary>
internal sealed record SplitRatio(int NewShares, int OldShares)
{
    public bool IsReverse => NewShares < OldShares;

    /// <summary>The log return that the split leaves in prices that were not adjusted.</summary>
    public double LogReturn { get; } = Math.Log((double)OldShares / NewShares);

    /// <summary>The factor by which the price falls or rises, above 1.</summary>
    public double Factor => (double)Math.Max(NewShares, OldShares) / Math.Min(NewShares, OldShares);
}

/// <summary>A return that looks like a split.</summary>
internal sealed record SuspectSplit(int Period, double Return, SplitRatio Ratio);

/// <summary>
/// Tells unadjusted splits from crashes. A split is a lone move by a ratio of small whole numbers: the other assets
/// do not share it, and the asset goes on as before. Sizes are in usual moves: the asset's mean absolute return in the
/// periods around.
/// </summary>
/// <param name="returns">By asset. A return of about 0 is a period without a price or a trade.</param>
/// <param name="isHistory">Whether the rows are known to follow one another in time, unlike scenarios.</param>
internal sealed class SplitFinder(double[][] returns, bool isHistory)
{
    // A 3-for-2 split on a very good day still moves the price by this much.
    private const double LeastReturn = 0.2;

    // The periods on each side that give the usual move, and the fewest moves that it is taken from.
    private const int PeriodsAround = 26;
    private const int FewestMoves = 3;

    // Smaller returns are no moves. Larger ones are capped, so that one split does not hide the next.
    private const double NoMove = 1e-12;
    private const double LargestUsualMove = 0.4;

    // The period's own move, on top of the split, is at most this many usual moves, kept within these log returns.
    private const double OwnMoves = 4;
    private const double LeastOwnLimit = 0.03;
    private const double LargestOwnLimit = 0.2;

    // An asset may well ignore a move of the market of up to this log return.
    private const double MildMarketMove = 0.05;

    // A split is at least this many usual moves. Real moves by a small factor are common, so they need more.
    private const double LeastMoves = 6;
    private const double LeastMovesIfSmall = 12;
    private const double SmallFactor = 1.8;

    // In a crisis, where the usual move is this many times that of the whole history, a split needs more still.
    private const double CrisisFactor = 1.3;
    private const double LeastMovesInCrisis = 15;

    // A move is the market's if the other assets make this share of it, and a spike if a neighbour undoes this share.
    private const double MarketShare = 0.15;
    private const double UndoneShare = 0.5;

    // After a crash, the next few moves are this many times the earlier ones. After a bid they are this share of them.
    private const int PeriodsAfter = 5;
    private const double TurmoilFactor = 3;
    private const double BidShare = 0.25;

    // Less turmoil is enough in a crisis, or after fewer usual moves than this, up to a factor that crashes reach.
    private const double TurmoilFactorInDoubt = 1.75;
    private const double ClearMoves = 10;
    private const double LargestCommonCrash = 5;

    // News hardly ever lifts a price by more than this factor, whatever follows.
    private const double LargestRealRise = 3;

    // Among the returns of a market, at least this share are gains and this share losses. Not so a bond's payoffs.
    private const double LeastShareOfEachSign = 0.2;

    // Of many assets, an even sample of about this many gives the move of the market.
    private const int MarketSample = 64;

    private static readonly int[] WholeRatios = [.. Enumerable.Range(2, 19), 25, 30, 35, 40, 50];

    private static readonly SplitRatio[] Ratios =
    [
        new(3, 2),
        .. WholeRatios.Select(shares => new SplitRatio(shares, 1)),
        .. WholeRatios.Select(shares => new SplitRatio(1, shares)),
    ];

    // By period. A crash makes every asset ask for the same period.
    private readonly ConcurrentDictionary<int, double[]> movesOfAllAssets = new();

    /// <summary>The suspect returns of one asset, oldest first. Several threads may call it at once.</summary>
    public List<SuspectSplit> Find(int asset)
    {
        double[] own = returns[asset];
        List<SuspectSplit> found = [];
        if (own.Length <= FewestMoves || Math.Abs(TensorPrimitives.MaxMagnitude<double>(own)) < LeastReturn)
        {
            return found;
        }

        double longRunMove = UsualMove(own);
        for (int t = 0; t < own.Length; t++)
        {
            bool isLarge = Math.Abs(own[t]) >= LeastReturn && own[t] > -1;
            if (isLarge && SplitAt(own, t, longRunMove) is { } ratio)
            {
                found.Add(new SuspectSplit(t, own[t], ratio));
            }
        }

        return found;
    }

    private static bool IsMove(double value) => Math.Abs(value) > NoMove;

    private static double LogOf(double value) => Math.Log(Math.Max(1 + value, double.Epsilon));

    // NaN where there are too few moves to tell, so that every comparison with it fails.
    private static double UsualMove(ReadOnlySpan<double> values)
    {
        double sum = 0;
        int moves = 0;
        foreach (double value in values)
        {
            sum += Math.Min(Math.Abs(value), LargestUsualMove);
            moves += IsMove(value) ? 1 : 0;
        }

        return moves < FewestMoves ? double.NaN : sum / moves;
    }

    private static bool IsUndone(double[] own, int t)
    {
        double move = LogOf(own[t]);
        bool Undoes(int neighbour) => -LogOf(own.ElementAtOrDefault(neighbour)) / move > UndoneShare;
        return Undoes(t - 1) || Undoes(t + 1);
    }

    private static bool GainsAndLoses(double[] values)
    {
        int gains = values.Count(value => value > NoMove);
        int losses = values.Count(value => value < -NoMove);
        return Math.Min(gains, losses) >= LeastShareOfEachSign * (gains + losses);
    }

    private static double MovesNeeded(double logReturn, bool isInCrisis)
    {
        if (isInCrisis)
        {
            return LeastMovesInCrisis;
        }

        return Math.Abs(logReturn) < Math.Log(SmallFactor) ? LeastMovesIfSmall : LeastMoves;
    }

    private static bool IsFollowedLikeNews(SplitRatio ratio, double[] before, double[] after, bool isInDoubt)
    {
        double change = UsualMove(after.AsSpan(0, Math.Min(PeriodsAfter, after.Length))) / UsualMove(before);
        bool takesLess = isInDoubt && ratio.Factor <= LargestCommonCrash;
        bool isTurmoil = change > (takesLess ? TurmoilFactorInDoubt : TurmoilFactor);
        return ratio.IsReverse ? ratio.Factor <= LargestRealRise && (isTurmoil || change < BidShare) : isTurmoil;
    }

    private SplitRatio? SplitAt(double[] own, int t, double longRunMove)
    {
        // Moves that are ordinary for the asset are ruled out first, as a volatile one has many.
        double move = LogOf(own[t]);
        if (Math.Abs(move) < LeastMoves / 2 * longRunMove || IsUndone(own, t))
        {
            return null;
        }

        double[] before = own[Math.Max(t - PeriodsAround, 0)..t];
        double[] after = own[(t + 1)..Math.Min(t + 1 + PeriodsAround, own.Length)];
        double[] around = [.. before, .. after];
        double market = MarketMove(t, isFall: move < 0);
        if (market / move > MarketShare || !(isHistory || GainsAndLoses(around)))
        {
            return null;
        }

        double net = move - market;
        double alone = Math.Abs(market) <= MildMarketMove ? move : net;
        double Distance(SplitRatio each) => Math.Min(Math.Abs(net - each.LogReturn), Math.Abs(alone - each.LogReturn));
        SplitRatio ratio = Ratios.MinBy(Distance)!;
        double usual = UsualMove(around);
        bool isNear = Distance(ratio) <= Math.Clamp(OwnMoves * usual, LeastOwnLimit, LargestOwnLimit);
        bool isInCrisis = usual > CrisisFactor * longRunMove;
        bool standsOut = Math.Abs(net) >= usual * MovesNeeded(net, isInCrisis);
        bool isInDoubt = isInCrisis || Math.Abs(net) < usual * ClearMoves;
        return isNear && standsOut && !IsFollowedLikeNews(ratio, before, after, isInDoubt) ? ratio : null;
    }

    // The median log return of the assets, with 0 in place of the one that went furthest the suspect's way. So one or
    // two other assets count for less than a whole market.
    private double MarketMove(int t, bool isFall)
    {
        double[] moves = movesOfAllAssets.GetOrAdd(t, MovesAndZero).ToArray();
        int others = moves.Length - 1;
        int first = isFall ? 1 : 0;
        double lowerMiddle = Measures.Selection.Select(moves, first + ((others - 1) / 2));
        double upperMiddle = Measures.Selection.Select(moves, first + (others / 2));
        return (LogOf(lowerMiddle) + LogOf(upperMiddle)) / 2;
    }

    private double[] MovesAndZero(int t)
    {
        // Where most assets have no price in a period, a sample could miss the few that do.
        double[] sample = MovesOfEvery(Math.Max(returns.Length / MarketSample, 1), t);
        return [.. sample.Length >= MarketSample / 2 ? sample : MovesOfEvery(1, t), 0];
    }

    private double[] MovesOfEvery(int stride, int t)
    {
        List<double> moves = new(returns.Length / stride);
        for (int asset = 0; asset < returns.Length; asset += stride)
        {
            if (IsMove(returns[asset][t]))
            {
                moves.Add(returns[asset][t]);
            }
        }

        return [.. moves];
    }
}
