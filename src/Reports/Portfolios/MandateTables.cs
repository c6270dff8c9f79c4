using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Trading;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>The tables of binding constraints, trades and shares of a few portfolios.</summary>
internal sealed class MandateTables(
    PortfolioProblem problem,
    IReadOnlyList<(string Title, Portfolio Portfolio)> portfolios,
    Units units
)
{
    private const string Nothing = "-";

    /// <summary>A row per constraint that binds; null where none does, or where the user set none.</summary>
    public Column[]? Binding()
    {
        (string Title, BindingLimit Limit)[] rows =
        [
            .. portfolios.SelectMany(each => each.Portfolio.Binding, (each, limit) => (each.Title, limit)),
        ];
        if (rows.Length == 0 || problem.Resolved.IsPlainLongOnly)
        {
            return null;
        }

        return
        [
            Column.Text("Portfolio", rows.Select(row => row.Title)),
            Column.Text("Constraint", rows.Select(row => row.Limit.Name)),
            Column.Figures("Cost in risk", rows.Select(row => ShowCost(row.Limit))),
        ];
    }

    /// <summary>A row per asset traded, sales first, and a column of changes in weight per portfolio.</summary>
    public Column[] Trades()
    {
        TradeList[] lists = [.. portfolios.Select(each => new TradeList(problem, each.Portfolio.Weights))];
        Trade[] rows =
        [
            .. lists
                .SelectMany(list => list.Trades)
                .OrderBy(trade => trade.Change > 0)
                .ThenByDescending(trade => Math.Abs(trade.Change))
                .DistinctBy(trade => trade.Asset),
        ];
        Column Changes(TradeList list, int i)
        {
            IEnumerable<string> changes = rows.Select(row => ShowChange(list, row.Asset));
            return Column.Figures(portfolios[i].Title, [.. changes, Units.Percent(list.Turnover, 2)]);
        }

        IEnumerable<string> heldNow = rows.Select(row => row.From == 0 ? Nothing : Units.Percent(row.From, 2));
        return
        [
            Column.Text("Asset", [.. rows.Select(row => row.Asset), "Turnover"]),
            Column.Figures("Held now", [.. heldNow, ""]),
            .. lists.Select(Changes),
        ];
    }

    public Column[] Shares(RoundedPortfolio[] rounded) =>
        ShareCounts(
            rounded,
            position => position.Shares,
            ("Cost", each => Invariant($"{each.Allocation.Cost:#,0.00}")),
            ("Cash left", each => Invariant($"{each.Allocation.Cash:#,0.00}")),
            ("Distance", each => Units.Percent(each.Allocation.Distance, 2)),
            ("Mean as rounded", each => units.Format(each.Mean())),
            ("Risk as rounded", each => units.Format(each.Risk()))
        );

    public Column[] ShareTrades(RoundedPortfolio[] rounded) => ShareCounts(rounded, position => position.Change);

    // Rounded, so that noise shows as 0, and never as a negative zero.
    private static string ShowCost(BindingLimit limit) =>
        limit.Cost is double cost ? Invariant($"{Math.Round(cost, 12) + 0.0:G3}") : "n/a";

    private static string ShowChange(TradeList list, string asset)
    {
        if (list.Trades.FirstOrDefault(trade => trade.Asset == asset) is not { } trade)
        {
            return Nothing;
        }

        return (trade.Change > 0 ? "+" : "") + Units.Percent(trade.Change, 2);
    }

    private static string ShowCount(double count)
    {
        double shares = Math.Round(count, 2);
        return shares == 0 ? Nothing : Invariant($"{shares:#,0.##}");
    }

    // A row per asset with a count of shares, the largest in money first, and then a row per total.
    private Column[] ShareCounts(
        RoundedPortfolio[] rounded,
        Func<SharePosition, double> countOf,
        params (string Name, Func<RoundedPortfolio, string> Show)[] totals
    )
    {
        double Worth(SharePosition position) => Math.Abs(countOf(position)) * position.Price;
        double Size(int j) => rounded.Max(each => Worth(each.Allocation.Positions[j]));
        int[] rows = [.. Enumerable.Range(0, problem.Assets.Count).Where(j => Size(j) > 0).OrderByDescending(Size)];
        Column Counts(RoundedPortfolio portfolio, int i)
        {
            IEnumerable<string> counts = rows.Select(j => ShowCount(countOf(portfolio.Allocation.Positions[j])));
            return Column.Figures(portfolios[i].Title, [.. counts, .. totals.Select(total => total.Show(portfolio))]);
        }

        IEnumerable<string> prices = rows.Select(j =>
            Invariant($"{rounded[0].Allocation.Positions[j].Price:#,0.00##}")
        );
        return
        [
            Column.Text("Asset", [.. rows.Select(j => problem.Assets[j]), .. totals.Select(total => total.Name)]),
            Column.Figures("Price", [.. prices, .. totals.Select(_ => "")]),
            .. rounded.Select(Counts),
        ];
    }
}
