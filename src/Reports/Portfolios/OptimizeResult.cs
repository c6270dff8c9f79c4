using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>One portfolio for each objective that has one.</summary>
internal sealed class OptimizeResult(IReadOnlyList<ScoredPortfolio> portfolios, PortfolioFormats formats) : IResult
{
    public void WriteText(IPage page)
    {
        Units units = formats.Units;
        StatedGoal? stated = portfolios[0].Goal;
        page.Heading(
            stated?.Heading
                ?? (
                    portfolios[0].Target is { } target
                        ? $"Least risk with a mean of at least {units.Format(target.Mean)}"
                        : "Least risk"
                )
        );
        page.Paragraph(units.Caption);
        page.Table([
            Column.Text("Objective", portfolios.Select(row => row.Objective.Title)),
            .. formats.Columns(portfolios),
        ]);
        foreach (
            (NamedMeasure objective, Portfolio portfolio, _) in portfolios.Where(row =>
                row.Portfolio.Status != SolveStatus.Optimal
            )
        )
        {
            page.Paragraph(
                stated is not null
                    ? $"{objective.Title} is unproven: a portfolio that meets the goal better may exist."
                    : $"{objective.Title} is unproven: a portfolio with less may exist"
                        + (
                            double.IsFinite(portfolio.LowerBound)
                                ? $", but none below {units.Format(portfolio.LowerBound)}."
                                : "."
                        )
            );
        }

        formats.WriteUnanswered(page, portfolios.Select(row => row.Objective));
        page.Heading("Weights");
        page.Table(WeightTable.Of([.. portfolios.Select(row => (row.Objective.Title, row.Portfolio.Weights))]));
        formats.Mandate.WriteText(page, page.Heading, portfolios);
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, portfolios);

    public void WriteJson(Utf8JsonWriter json) =>
        json.WriteObjects("portfolios", portfolios, row => formats.WriteJson(json, row));
}
