using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>One portfolio for each objective that has one.</summary>
internal sealed class OptimizeResult(IReadOnlyList<ScoredPortfolio> portfolios, PortfolioFormats formats) : IResult
{
    public void WriteText(IPage page)
    {
        page.Heading(StatedGoal.Describe(portfolios[0].Goal, portfolios[0].Target, formats.Units));
        page.Paragraph(formats.Units.Caption);
        page.Table(formats.ByObjective(portfolios));
        foreach (ScoredPortfolio row in portfolios.Where(row => row.Portfolio.Status != SolveStatus.Optimal))
        {
            page.Paragraph($"{row.Objective.Title} is unproven: {WhatMayExist(row)}");
        }

        formats.WriteUnanswered(page, portfolios.Select(row => row.Objective));
        page.Heading("Weights");
        page.Table(WeightTable.Of([.. portfolios.Select(row => (row.Objective.Title, row.Portfolio.Weights))]));
        formats.Mandate.WriteText(page, page.Heading, portfolios);
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, portfolios);

    public void WriteJson(Utf8JsonWriter json) =>
        json.WriteObjects("portfolios", portfolios, row => formats.WriteJson(json, row));

    private string WhatMayExist(ScoredPortfolio unproven)
    {
        if (unproven.Goal is not null)
        {
            return "a portfolio that meets the goal better may exist.";
        }

        return BoundFormats.Telling(unproven.Portfolio) is double bound
            ? $"a portfolio with less may exist, but none below {formats.Units.Format(bound)}."
            : "a portfolio with less may exist.";
    }
}
