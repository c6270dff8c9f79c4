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
        return rows.Length == 0 || IsPlain(problem.Constraints)
            ? null
            :
            [
                Column.Text("Portfolio", rows.Select(row => row.Title)),
                Column.Text("Constraint", rows.Select(row => row.Limit.Name)),
                Column.Figures(
                    "Cost in risk",
                    rows.Select(row =>
                        row.Limit.Cost is double cost ? Invariant($"{Math.Round(cost, 12) + 0.0:G3}") : "n/a"
                    )
                ),
            ];
    }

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
        static string Change(Trade? trade) =>
            trade is null ? Nothing : (trade.Change > 0 ? "+" : "") + Units.Percent(trade.Change, 2);
        return
        [
            Column.Text("Asset", [.. rows.Select(row => row.Asset), "Turnover"]),
            Column.Figures(
                "Held now",
                [.. rows.Select(row => row.From == 0 ? Nothing : Units.Percent(row.From, 2)), ""]
            ),
            .. lists.Select(
                (list, i) =>
                    Column.Figures(
                        portfolios[i].Title,
                        [
                            .. rows.Select(row =>
                                Change(list.Trades.FirstOrDefault(trade => trade.Asset == row.Asset))
                            ),
                            Units.Percent(list.Turnover, 2),
                        ]
                    )
            ),
        ];
    }

    public Column[] Shares(ShareAllocation[] allocations)
    {
        string[] Totals(int i) =>
            [
                Invariant($"{allocations[i].Cost:#,0.00}"),
                Invariant($"{allocations[i].Cash:#,0.00}"),
                Units.Percent(allocations[i].Distance, 2),
                units.Format(problem.MeanOf(allocations[i].Weights)),
                units.Format(problem.RiskOf(portfolios[i].Portfolio.Objective, allocations[i].Weights)),
            ];
        return Counts(
            allocations,
            position => position.Shares,
            ["Cost", "Cash left", "Distance", "Mean as rounded", "Risk as rounded"],
            Totals
        );
    }

    public Column[] ShareTrades(ShareAllocation[] allocations) =>
        Counts(allocations, position => position.Change, [], _ => []);

    private static bool IsPlain(Constraints limits) =>
        limits
            is {
                MinWeight: 0,
                MaxWeight: 1,
                Rules: [],
                RiskLimits: [],
                MaxAssets: null,
                MinHolding: 0,
                MaxTurnover: double.PositiveInfinity
            };

    private Column[] Counts(
        ShareAllocation[] allocations,
        Func<SharePosition, double> count,
        string[] totals,
        Func<int, string[]> totalsOf
    )
    {
        double Size(int j) => allocations.Max(each => Math.Abs(count(each.Positions[j])) * each.Positions[j].Price);
        int[] rows = [.. Enumerable.Range(0, problem.Assets.Count).Where(j => Size(j) > 0).OrderByDescending(Size)];
        return
        [
            Column.Text("Asset", [.. rows.Select(j => problem.Assets[j]), .. totals]),
            Column.Figures(
                "Price",
                [
                    .. rows.Select(j => Invariant($"{allocations[0].Positions[j].Price:#,0.00##}")),
                    .. totals.Select(_ => ""),
                ]
            ),
            .. allocations.Select(
                (each, i) =>
                    Column.Figures(
                        portfolios[i].Title,
                        [
                            .. rows.Select(j =>
                                Math.Round(count(each.Positions[j]), 2) is var shares and not 0
                                    ? Invariant($"{shares:#,0.##}")
                                    : Nothing
                            ),
                            .. totalsOf(i),
                        ]
                    )
            ),
        ];
    }
}
