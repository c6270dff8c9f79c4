using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>One portfolio for each objective that has one.</summary>
internal sealed class OptimizeResult(
    PortfolioProblem problem,
    IReadOnlyList<ScoredPortfolio> portfolios,
    PortfolioFormats formats
) : IResult, IReport
{
    public string Title =>
        portfolios.Count == 1 ? $"The {portfolios[0].Objective.Title} portfolio" : "Optimized portfolios";

    public void WriteText(IPage page)
    {
        WriteSummary(page);
        WriteWeights(page);
        formats.Mandate.WriteText(page, page.Heading, portfolios);
    }

    public void WriteReport(HtmlPage page)
    {
        WriteSummary(page);
        if (problem.Scenarios is not null)
        {
            page.Paragraph(
                "These figures are in sample: each portfolio was fitted to the data that judge it, "
                    + "so expect more risk. portopt compare and portopt backtest judge it on unseen rows."
            );
        }

        WriteWeights(page);
        formats.Mandate.WriteText(page, page.Heading, portfolios);
        new ContributionTables(problem, formats).Write(page, portfolios);
        new PortfolioCharts(problem, formats).WriteTails(page, portfolios);
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, portfolios);

    public void WriteJson(Utf8JsonWriter json) =>
        json.WriteObjects("portfolios", portfolios, row => formats.WriteJson(json, row));

    private void WriteSummary(IPage page)
    {
        page.Heading(StatedGoal.Describe(portfolios[0].Goal, portfolios[0].Target, formats.Units));
        page.Paragraph(formats.Units.Caption);
        page.Table(formats.ByObjective(portfolios));
        foreach (ScoredPortfolio row in portfolios.Where(row => row.Portfolio.Status != SolveStatus.Optimal))
        {
            page.Paragraph($"{row.Objective.Title} is unproven: {WhatMayExist(row)}");
        }

        formats.WriteUnanswered(page, portfolios.Select(row => row.Objective));
    }

    private void WriteWeights(IPage page)
    {
        page.Heading("Weights");
        page.Table(WeightTable.Of([.. portfolios.Select(row => (row.Objective.Title, row.Portfolio.Weights))]));
    }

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
