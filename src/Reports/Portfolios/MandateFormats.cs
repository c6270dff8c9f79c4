using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Trading;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>What a mandate adds to a portfolio in each format: binding constraints, trades and shares.</summary>
internal sealed class MandateFormats(PortfolioProblem problem, ShareAccount? account, Units units)
{
    private bool HasTrades => problem.Current is not null;

    /// <summary>The means. The annual one leaves out the cost, which is not paid again in every period.</summary>
    public IEnumerable<Column> MeanColumns(IReadOnlyList<Portfolio> portfolios)
    {
        IEnumerable<double> means = portfolios.Select(each => each.Mean);
        if (problem.CostRate == 0)
        {
            return units.MeanColumns(means);
        }

        IEnumerable<double> beforeCost = portfolios.Select(problem.MeanBeforeCost);
        return [units.Column("Mean", means), .. units.AnnualColumns("Annual mean before cost", beforeCost)];
    }

    /// <summary>The columns that apply, for a table with a row per portfolio.</summary>
    public IEnumerable<Column> Columns(IReadOnlyList<ScoredPortfolio> rows)
    {
        if (HasTrades)
        {
            yield return Column.Figures("Turnover", rows.Select(row => Units.Percent(row.Portfolio.Turnover ?? 0, 2)));
        }

        if (problem.CostRate > 0)
        {
            yield return units.Column("Cost", rows.Select(row => new TradeList(problem, row.Portfolio.Weights).Cost));
        }
    }

    /// <summary>Writes the tables that apply, for a portfolio per objective.</summary>
    public void WriteText(IPage page, Action<string> heading, IEnumerable<ScoredPortfolio> rows) =>
        WriteText(page, heading, [.. rows.Select(row => (row.Objective.Title, row.Portfolio))]);

    /// <summary>Writes the tables that apply, with a column or some rows per portfolio.</summary>
    public void WriteText(
        IPage page,
        Action<string> heading,
        IReadOnlyList<(string Title, Portfolio Portfolio)> portfolios
    )
    {
        var tables = new MandateTables(problem, portfolios, units);
        if (tables.Binding() is { } binding)
        {
            heading("Binding constraints");
            page.Paragraph(
                "The cost is the fall in the objective's risk, at the same mean, "
                    + "per unit by which a limit is loosened, for a small change."
                    + (units.IsMoney ? "" : " At 0.02, one percentage point more room saves 0.02 points of risk.")
            );
            page.Table(binding);
        }

        if (HasTrades)
        {
            heading("Trades");
            page.Paragraph(
                "Changes in weight; a negative one is a sale."
                    + (problem.CostRate > 0 ? " Their cost is paid once." : "")
            );
            page.Table(tables.Trades());
        }

        if (account is null)
        {
            return;
        }

        RoundedPortfolio[] rounded = [.. portfolios.Select(each => account.Round(problem, each.Portfolio))];
        heading(Invariant($"Shares to hold, for a capital of {account.Capital:#,0.##}"));
        page.Paragraph(
            "Distance is the sum of absolute differences from the optimal weights. "
                + "Rounding can break a limit by up to that much weight."
        );
        page.Table(tables.Shares(rounded));
        if (HasTrades)
        {
            heading("Shares to trade");
            page.Paragraph(
                "The shares to hold, less those that the current weights stand for at these prices, "
                    + "which need not be whole."
            );
            page.Table(tables.ShareTrades(rounded));
        }
    }

    /// <summary>The CSV columns that apply, by name. They are the same for every portfolio.</summary>
    public IEnumerable<(string Name, double Value)> CsvFields(Portfolio portfolio)
    {
        List<(string, double)> fields = [];
        if (HasTrades)
        {
            var list = new TradeList(problem, portfolio.Weights);
            var changes = list.Trades.ToDictionary(trade => trade.Asset, trade => trade.Change);
            fields.Add(("turnover", portfolio.Turnover ?? 0));
            fields.Add(("cost", list.Cost));
            fields.AddRange(problem.Assets.Select(asset => ($"trade:{asset}", changes.GetValueOrDefault(asset))));
        }

        if (account is not null)
        {
            ShareAllocation allocation = account.Round(problem, portfolio).Allocation;
            fields.Add(("cash", allocation.Cash));
            fields.AddRange(allocation.Positions.Select(each => ($"shares:{each.Asset}", (double)each.Shares)));
        }

        return fields;
    }

    /// <summary>Writes properties into a portfolio's open object.</summary>
    public void WriteJson(Utf8JsonWriter json, Portfolio portfolio)
    {
        json.WriteObjects("binding", portfolio.Binding, limit =>
        {
            json.WriteString("constraint", limit.Name);
            if (limit.Cost is double cost && double.IsFinite(cost))
            {
                json.WriteFigure("cost", cost);
            }
        });
        if (HasTrades)
        {
            WriteTrades(json, portfolio);
        }

        if (account is not null)
        {
            WriteShares(json, account.Round(problem, portfolio));
        }
    }

    private static void WriteShares(Utf8JsonWriter json, RoundedPortfolio rounded)
    {
        ShareAllocation allocation = rounded.Allocation;
        double risk = rounded.Risk();
        json.WriteStartObject("allocation");
        json.WriteFigure("capital", allocation.Capital);
        json.WriteFigure("cost", allocation.Cost);
        json.WriteFigure("cash", allocation.Cash);
        json.WriteFigure("distance", allocation.Distance);
        json.WriteFigure("mean", rounded.Mean());
        json.WriteFigure("risk", risk);
        IEnumerable<SharePosition> heldOrSold = allocation.Positions.Where(each =>
            each.Shares != 0 || each.Change != 0
        );
        json.WriteObjects("positions", heldOrSold, position =>
        {
            json.WriteString("asset", position.Asset);
            json.WriteFigure("price", position.Price);
            json.WriteNumber("shares", position.Shares);
            json.WriteFigure("change", position.Change);
            json.WriteFigure("value", position.Value);
        });
        string noFiniteRisk = $"In whole shares, the portfolio has no finite {rounded.Objective.Title}.";
        json.WriteStrings("notes", double.IsFinite(risk) ? [] : [noFiniteRisk]);
        json.WriteEndObject();
    }

    private void WriteTrades(Utf8JsonWriter json, Portfolio portfolio)
    {
        var list = new TradeList(problem, portfolio.Weights);
        json.WriteFigure("turnover", portfolio.Turnover);
        json.WriteFigure("cost", list.Cost);
        json.WriteObjects("trades", list.Trades, trade =>
        {
            json.WriteString("asset", trade.Asset);
            json.WriteFigure("from", trade.From);
            json.WriteFigure("to", trade.To);
            json.WriteFigure("change", trade.Change);
            json.WriteFigure("cost", trade.Cost);
        });
    }
}
