using PortfolioOpt.Analysis;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>The evidence behind a verdict, for the terminal and the report alike.</summary>
internal sealed class HeldOutTables(HeldOutComparison result, IReadOnlyList<NamedMeasure> measures, Units units)
{
    private const string MarksKey =
        "* is the best objective held out. ~ is within noise of it: a bootstrap cannot rule it out (95%).";
    private const string ShiftKey =
        "Shift is the share of the capital that moves when a block is left out of the fit, on average.";

    /// <summary>Writes the blocks at the least risk, with the meaning of every term.</summary>
    public void WriteBlocks(IPage page, HeldOutTable table)
    {
        string blocks = result.IsInTimeOrder ? "blocks of consecutive rows" : "random blocks of rows";
        page.Heading("At the least risk: held out (and in sample)");
        page.Table(Paired(table, RowsOf(table)));
        bool isShort = result.IsInTimeOrder && result.WalkForward is null;
        string noWalk = isShort ? Invariant($" A walk forward would take {BlockPlan.LeastRowsToWalk} rows.") : "";
        page.Paragraph(units.Caption + noWalk);
        page.Paragraph("In sample, a portfolio is judged on the rows that it was fitted to, which flatters it.");
        page.Paragraph(
            Invariant($"Held out, each of {table.Blocks.Count} {blocks} has weights fitted to the other rows.")
        );
        page.Paragraph(MarksKey);
        page.Paragraph(ShiftKey);
        foreach (HeldOutRecord record in table.Strategies)
        {
            if (record.WorstRows is { AreDecisive: true } worst)
            {
                page.Paragraph(
                    $"{record.Name} rests on one or two rows: without {Wording.Listed(worst.Labels)}, "
                        + $"{Units.Percent(worst.WeightShift, 0)} of its weight moves."
                );
            }
        }
    }

    public void WriteWalkForward(IPage page)
    {
        if (result.WalkForward is not { } table)
        {
            return;
        }

        HeldOutRecord[] rows = RowsOf(table);
        Column Under(NamedMeasure measure, int m)
        {
            string[] risks = units.Format(rows.Select(row => row.Risks[m]));
            return Column.Figures(measure.Title, risks.Zip(rows, (risk, row) => risk + Mark(table, row, m)));
        }

        int held = table.Blocks.Sum(block => block.Count);
        page.Heading(
            Invariant($"Walk forward: the last {held} rows in {table.Blocks.Count} blocks, ")
                + "each fitted only to the rows before it"
        );
        page.Table([Names(rows), units.Column("Mean", rows.Select(row => row.Mean)), .. measures.Select(Under)]);
    }

    public void WriteCommonMean(IPage page)
    {
        if (result.CommonMean is { Target: double target } table)
        {
            page.Heading($"At a mean of at least {units.Format(target)}: held out (and in sample)");
            page.Table(Paired(table, table.Strategies));
        }
    }

    private static HeldOutRecord[] RowsOf(HeldOutTable table) => [.. table.Strategies, .. table.Yardsticks];

    private static Column Names(IEnumerable<HeldOutRecord> rows) =>
        Column.Text("Portfolio", rows.Select(row => row.Name));

    // Where there is no mark, a space keeps the digits in line.
    private static string Mark(HeldOutTable table, HeldOutRecord record, int measure)
    {
        MeasureVerdict verdict = table.Verdicts[measure];
        if (verdict.Best == record)
        {
            return "*";
        }

        return verdict.WithinNoise.Contains(record) ? "~" : " ";
    }

    private Column[] Paired(HeldOutTable table, IReadOnlyList<HeldOutRecord> rows)
    {
        Column Under(NamedMeasure measure, int m) =>
            Pairs(measure.Title, rows, row => (row.Risks[m], row.InSample.Risks[m]), row => Mark(table, row, m));

        return
        [
            Names(rows),
            Pairs("Mean", rows, row => (row.Mean, row.InSample.Mean), _ => ""),
            .. measures.Select(Under),
            Column.Figures("Shift", rows.Select(row => Units.Percent(row.WeightShift, 0))),
        ];
    }

    // Cells such as 2.82%~ (1.96), with common decimals and the held-out figures in line.
    private Column Pairs(
        string header,
        IReadOnlyList<HeldOutRecord> rows,
        Func<HeldOutRecord, (double HeldOut, double InSample)> figures,
        Func<HeldOutRecord, string> mark
    )
    {
        string[] texts = units.Format([
            .. rows.Select(row => figures(row).HeldOut),
            .. rows.Select(row => figures(row).InSample),
        ]);
        string[] inSample = [.. texts.Skip(rows.Count).Select(text => $"({text.TrimEnd('%')})")];
        int width = inSample.Max(text => text.Length);
        return Column.Figures(header, rows.Select((row, i) => $"{texts[i]}{mark(row)} {inSample[i].PadLeft(width)}"));
    }
}
