namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>A change of holdings: one leaves, one enters, or both.</summary>
/// <param name="Leaving">The one that leaves; null for none.</param>
/// <param name="Entering">The one that enters; null for none.</param>
/// <param name="Change">The estimated change in risk.</param>
internal readonly record struct Move(Holding? Leaving, Holding? Entering, double Change)
{
    /// <summary>Some holdings after this move, still in the order of the assets.</summary>
    public Holding[] ApplyTo(Holding[] holdings)
    {
        List<Holding> after = [.. holdings];
        if (Leaving is { } leaving)
        {
            after.Remove(leaving);
        }

        if (Entering is { } entering)
        {
            after.Insert(after.FindLastIndex(held => held.Asset < entering.Asset) + 1, entering);
        }

        return [.. after];
    }
}

/// <summary>
/// Estimates every move from a portfolio in closed form, and keeps the best. In the terms of <see cref="SwapTable"/>,
/// letting j enter at the weight t while holding i leaves costs r·t + ½s·t² + (w[i] - u[i]·t)² / 2P[i, i], where r
/// is j's reduced cost and s its curvature. For variance that is exact as long as the same limits bind.
/// </summary>
internal sealed class MoveRanking
{
    private const int None = -1;

    private readonly SwapModel model;
    private readonly Trial from;
    private readonly Entrant[] entrants;
    private readonly bool[] isHeld;
    private readonly int count;
    private readonly Func<Move, bool> isAllowed;

    // The best moves so far with the worst on top, and a cost that a move must be below to join them.
    private readonly PriorityQueue<Move, double> kept = new();
    private double threshold = double.PositiveInfinity;

    private MoveRanking(SwapModel model, HoldingLimits limits, int count, Func<Move, bool> isAllowed)
    {
        this.model = model;
        from = model.From;
        this.count = count;
        this.isAllowed = isAllowed;
        entrants = limits.Entrants;
        isHeld = new bool[limits.AssetCount];
        Array.ForEach(from.Holdings, holding => isHeld[holding.Asset] = true);
    }

    private int Held => from.Holdings.Length;

    /// <summary>Up to <paramref name="count"/> allowed moves of lowest estimate, best first.</summary>
    public static Move[] Best(SwapModel model, HoldingLimits limits, int count, Func<Move, bool> isAllowed)
    {
        Trial from = model.From;
        var ranking = new MoveRanking(model, limits, count, isAllowed);
        if (from.Holdings.Length < limits.Most)
        {
            // Where none leaves, the terms of leaving are 0.
            ranking.OfferEntrants(new Exit(None, 0, 0, 0));
        }

        for (int i = 0; i < from.Holdings.Length; i++)
        {
            if (!limits.MustHold(from.Holdings[i].Asset))
            {
                ranking.OfferExit(i);
            }
        }

        var moves = new Move[ranking.kept.Count];
        for (int k = moves.Length - 1; k >= 0; k--)
        {
            moves[k] = ranking.kept.Dequeue();
        }

        return moves;
    }

    // A holding that leaves no longer stretches its own spring.
    private void OfferExit(int position)
    {
        double weight = from.Weights[position];
        double stiffness = 1 / model.Table.Rows[position][position];
        double released = model.Springs[position] * weight * weight / 2;
        var exit = new Exit(position, weight + model.Slopes[position], stiffness, released);
        if (Held > 1)
        {
            Offer(exit, None, 0, (stiffness * exit.Weight * exit.Weight / 2) - released);
        }

        OfferEntrants(exit);
    }

    private void OfferEntrants(Exit exit)
    {
        ReadOnlySpan<double> hedges = model.Table.Rows[Math.Max(exit.Position, 0)].AsSpan(Held);
        ReadOnlySpan<double> slopes = model.Slopes.AsSpan(Held);
        ReadOnlySpan<double> curvatures = model.Table.Curvatures.AsSpan(Held);
        for (int e = 0; e < entrants.Length; e++)
        {
            ref readonly Entrant entrant = ref entrants[e];
            double pull = exit.Stiffness * hedges[e];
            double best = ((pull * exit.Weight) - slopes[e]) / (curvatures[e] + (pull * hedges[e]));
            double t = double.MinNative(double.MaxNative(best, entrant.Min), entrant.Max);
            double left = exit.Weight - (hedges[e] * t);
            double squares = (curvatures[e] * t * t) + (exit.Stiffness * left * left);
            double cost = (slopes[e] * t) + (squares / 2) - exit.Released;
            if (cost < threshold && t != 0 && !isHeld[entrant.Holding.Asset])
            {
                Offer(exit, e, t, cost);
            }
        }
    }

    private void Offer(Exit exit, int entrant, double weight, double cost)
    {
        cost += CostOfLooseRows(exit, entrant, weight);
        Holding? leaving = exit.Position == None ? null : from.Holdings[exit.Position];
        Holding? entering = entrant == None ? null : entrants[entrant].Holding;
        var move = new Move(leaving, entering, cost * model.Unit);
        if (!(cost < threshold && isAllowed(move)))
        {
            return;
        }

        kept.Enqueue(move, -cost);
        if (kept.Count > count && kept.TryDequeue(out _, out double priority))
        {
            threshold = -priority;
        }
    }

    // What it takes to bring the rows that a move would break back to their limits.
    private double CostOfLooseRows(Exit exit, int entrant, double weight)
    {
        int position = Math.Max(exit.Position, 0);
        int column = Held + entrant;
        double force = exit.Stiffness * (exit.Weight - (model.Table.Rows[position][column] * weight));
        double cost = 0;
        foreach (LooseRow row in model.LooseRows)
        {
            double change = (row.Rates[column] * weight) + (row.Rates[position] * force);
            double excess = change - Math.Clamp(change, row.Min, row.Max);
            cost += excess * excess / (2 * row.Give);
        }

        return cost;
    }

    // A holding that leaves: its weight at the model's optimum, 1 / P[i, i], and the energy of its own spring at 0.
    private readonly record struct Exit(int Position, double Weight, double Stiffness, double Released);
}
