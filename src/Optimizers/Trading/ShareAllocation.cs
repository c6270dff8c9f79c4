namespace PortfolioOpt.Optimizers.Trading;

/// <summary>
/// A portfolio in whole shares that, with the costs of trading into it, spends no more than a capital. Immutable.
/// </summary>
/// <remarks>
/// Costs come out of the purchases, so that they cause no further trades. Each count is then rounded down, and raised
/// by one where that is nearer to the weight wanted and the cash allows. Short sales add their proceeds to the cash.
/// The rounded weights are not held to the problem's constraints.
/// </remarks>
public sealed class ShareAllocation
{
    private const double MostShares = 1e15;

    // The share of the capital by which sums of money can be off through rounding.
    private const double RoundingShare = 1e-14;

    private readonly double costRate;

    // The cost of selling the holdings outside the problem's assets, as a fraction of the capital.
    private readonly double forcedCost;

    /// <summary>Rounds a portfolio to whole shares.</summary>
    /// <param name="problem">Gives the assets, the current holdings and the cost rate.</param>
    /// <param name="weights">The portfolio wanted, joined by name. An asset without a weight is not held.</param>
    /// <param name="capital">
    /// The worth of the whole account before trading: current holdings and cash, in the unit of the prices.
    /// </param>
    /// <param name="prices">
    /// The price of each of the problem's assets, joined by name. Other names are not used.
    /// </param>
    /// <exception cref="InputException">
    /// The capital or a price is not positive, a price is missing, or the costs cannot be paid.
    /// </exception>
    public ShareAllocation(PortfolioProblem problem, AssetVector weights, double capital, AssetVector prices)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentNullException.ThrowIfNull(prices);
        Capital = Require.Positive(capital, "The capital");
        if (problem.CostRate is not (>= 0 and < 1))
        {
            throw new InputException(
                Invariant($"The cost rate is {problem.CostRate}. To buy shares, give a fraction from 0 to below 1.")
            );
        }

        costRate = problem.CostRate;
        forcedCost = costRate * problem.ForcedTurnover;
        double[] wanted = weights.AlignTo(problem.Assets, "Weights", missing: 0).Values.ToArray();
        double[] current = problem.Current?.Values.ToArray() ?? new double[wanted.Length];
        double[] affordable = AfterCosts(wanted, current);
        SharePosition[] positions =
        [
            .. problem.Assets.Select((asset, j) => RoundedDown(asset, prices, affordable[j], current[j])),
        ];
        RoundUp(positions, wanted);

        Positions = positions;
        Cost = positions.Sum(CostOf) + (forcedCost * capital);
        Cash = Math.Max(0, CashAfter(positions));
        Weights = new AssetVector(problem.Assets, Array.ConvertAll(positions, position => position.Value / capital));
        Distance = Weights.Zip(wanted, (rounded, weight) => Math.Abs(rounded.Value - weight)).Sum();
    }

    /// <summary>The worth of the account before trading.</summary>
    public double Capital { get; }

    /// <summary>A position for every asset, held or not.</summary>
    public IReadOnlyList<SharePosition> Positions { get; }

    /// <summary>The cost of the trades, in money.</summary>
    public double Cost { get; }

    /// <summary>The capital less the positions and the cost; never negative.</summary>
    public double Cash { get; }

    /// <summary>The worth of each position as a fraction of the capital.</summary>
    public AssetVector Weights { get; }

    /// <summary>The sum of absolute differences between <see cref="Weights"/> and the weights wanted.</summary>
    public double Distance { get; }

    private double CostOf(SharePosition position) => costRate * Math.Abs(position.Change) * position.Price;

    private double Outlay(SharePosition position) => position.Value + CostOf(position);

    private double CashAfter(SharePosition[] positions) => Capital - positions.Sum(Outlay) - (forcedCost * Capital);

    // Cuts the weights until they and the costs of trading into them sum to no more than 1.
    private double[] AfterCosts(double[] wanted, double[] current)
    {
        double[] weights = [.. wanted];
        double owed = wanted.Zip(current, (to, from) => to + (costRate * Math.Abs(to - from))).Sum() + forcedCost - 1;

        // Takes the same share of each weight's room: enough to pay what is owed, or else all of it.
        void Cut(Func<int, double> roomOf, double freedPerUnit)
        {
            double[] rooms = [.. weights.Select((_, j) => Math.Max(0, roomOf(j)))];
            double mostFreed = freedPerUnit * rooms.Sum();
            double share = owed > 0 && mostFreed > 0 ? Math.Min(1, owed / mostFreed) : 0;
            weights = [.. weights.Zip(rooms, (weight, room) => weight - (share * room))];
            owed = share is > 0 and < 1 ? 0 : owed - (share * mostFreed);
        }

        // First buy less, which also saves the cost. Where the purchases are too small, sell more, which adds to it.
        Cut(j => weights[j] - Math.Max(0, current[j]), freedPerUnit: 1 + costRate);
        Cut(j => weights[j], freedPerUnit: 1 - costRate);
        return owed <= RoundingShare
            ? weights
            : throw new InputException(
                "The costs of trading exceed what the portfolio is worth. Check the cost rate and the current holdings."
            );
    }

    private SharePosition RoundedDown(string asset, AssetVector prices, double weight, double current)
    {
        double price = Require.Positive(prices.Values[prices.Assets.Find(asset, "Prices")], $"The price of '{asset}'");
        double shares = ShareCount(weight, price);
        return Math.Abs(shares) < MostShares
            ? new SharePosition(asset, price, (long)Math.Floor(shares), ShareCount(current, price))
            : throw new InputException(
                $"The capital buys more shares of '{asset}' than can be counted. Check the capital and the price."
            );
    }

    // A count that is whole but for rounding is made whole, so that rounding it down loses no share.
    private double ShareCount(double weight, double price)
    {
        double count = weight * Capital / price;
        double whole = Math.Round(count);
        return Math.Abs(count - whole) * price < RoundingShare * Capital ? whole : count;
    }

    private void RoundUp(SharePosition[] positions, double[] wanted)
    {
        double cash = CashAfter(positions);

        // The fall in the squared error, in money, that one more share brings.
        double Gain(int j)
        {
            double shortfall = (wanted[j] * Capital) - positions[j].Value;
            return positions[j].Price * ((2 * shortfall) - positions[j].Price);
        }

        int[] bestFirst = [.. Enumerable.Range(0, positions.Length).Where(j => Gain(j) > 0).OrderByDescending(Gain)];
        foreach (int j in bestFirst)
        {
            SharePosition raised = positions[j] with { Shares = positions[j].Shares + 1 };
            double extra = Outlay(raised) - Outlay(positions[j]);
            if (extra <= cash + (RoundingShare * Capital))
            {
                positions[j] = raised;
                cash -= extra;
            }
        }
    }
}
