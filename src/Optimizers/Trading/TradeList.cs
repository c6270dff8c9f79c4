namespace PortfolioOpt.Optimizers.Trading;

/// <summary>The trades that turn the current holdings into a portfolio. Immutable.</summary>
public sealed class TradeList
{
    // A weight that a solver left alone can still differ in its last digits.
    private const double NoChange = 1e-12;

    /// <summary>
    /// Lists the trades at the problem's cost rate. Without current holdings, everything is bought from cash.
    /// </summary>
    /// <param name="problem">Gives the assets, the current holdings and the cost rate.</param>
    /// <param name="weights">The portfolio wanted, joined by name. An asset without a weight is not held.</param>
    /// <exception cref="InputException">A weight names an unknown asset.</exception>
    public TradeList(PortfolioProblem problem, AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(weights);
        Trade TradeOf(KeyValuePair<string, double> wanted, int j)
        {
            double from = problem.Current?.Values[j] ?? 0;
            return new Trade(wanted.Key, from, wanted.Value, problem.CostRate * Math.Abs(wanted.Value - from));
        }

        Trade SaleOf(KeyValuePair<string, double> held) =>
            new(held.Key, held.Value, 0, problem.CostRate * Math.Abs(held.Value));
        IEnumerable<Trade> trades = weights.AlignTo(problem.Assets, "Weights", missing: 0).Select(TradeOf);
        Trades =
        [
            .. trades
                .Concat(problem.OtherHoldings?.Select(SaleOf) ?? [])
                .Where(trade => Math.Abs(trade.Change) > NoChange)
                .OrderBy(trade => trade.Change > 0)
                .ThenByDescending(trade => Math.Abs(trade.Change)),
        ];
    }

    /// <summary>The sales and then the purchases, each largest first. An asset whose weight stays has none.</summary>
    public IReadOnlyList<Trade> Trades { get; }

    /// <summary>The sum of absolute changes.</summary>
    public double Turnover => Trades.Sum(trade => Math.Abs(trade.Change));

    /// <summary>The cost of all the trades, as a fraction of the capital.</summary>
    public double Cost => Trades.Sum(trade => trade.Cost);
}
