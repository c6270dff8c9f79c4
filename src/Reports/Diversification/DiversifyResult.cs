using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>The diversification checks on a user's data, in each format.</summary>
internal sealed class DiversifyResult(IReadOnlyList<NamedMeasure> measures, Units units, int draws) : IResult, IReport
{
    private const int PairsInReport = 10;
    private const int PairsInJson = 1_000;
    private const int MostListed = 6;

    private static readonly int[] CountsShown = [1, 2, 3, 5, 10, 20, 50, 100, 200];

    public required IReadOnlyList<HoldingsRisk> Holdings { get; init; }

    public required IReadOnlyList<IReadOnlyList<RiskyPair>> Pairs { get; init; }

    public required long PairsTested { get; init; }

    public required RiskLine? Line { get; init; }

    public string Title => "Does the measure reward diversification?";

    private string DrawsKey =>
        Invariant($"The median of {draws} random portfolios of each size, ")
        + "and the band from their 10th to their 90th percentile.";

    public bool HasInfinite(int m) =>
        Holdings
            .Select(row => row.Bands[m].High)
            .Concat(Pairs[m].Select(pair => pair.RiskOfMix))
            .Concat(Line?.Risks[m] ?? [])
            .Any(risk => !double.IsFinite(risk));

    public void WriteText(IPage page)
    {
        HoldingsRisk[] rows = [.. Holdings.Where(row => CountsShown.Contains(row.Holdings) || row == Holdings[^1])];
        Column Under(NamedMeasure measure, int m)
        {
            string[] shown = units.Format(
                rows.SelectMany(row => new[] { row.Bands[m].Median, row.Bands[m].Low, row.Bands[m].High })
            );
            return Column.Figures(
                measure.Title,
                shown.Chunk(3).Select(band => $"{band[0]} ({band[1].TrimEnd('%')} to {band[2].TrimEnd('%')})")
            );
        }

        page.Paragraph(units.Caption);
        page.Heading("Risk against the number of equally weighted holdings");
        page.Paragraph(DrawsKey);
        page.Table([Column.Figures("Held", rows.Select(row => row.Holdings)), .. measures.Select(Under)]);
        WritePairs(page);
        WriteLine(page);
    }

    public void WriteReport(HtmlPage page)
    {
        page.Heading("Risk against the number of equally weighted holdings");
        page.Paragraph(DrawsKey);
        page.Charts(measures.Select(HoldingsChart));
        WritePairs(page);
        foreach (
            (NamedMeasure measure, RiskyPair[] worst) in measures
                .Zip(Pairs, (measure, pairs) => (measure, pairs.Take(PairsInReport).ToArray()))
                .Where(each => each.Item2.Length > 0)
        )
        {
            page.Subheading($"The worst pairs under {measure.Title}");
            page.Table(
                Column.Text("Pair", worst.Select(NameOf)),
                units.Column("Mix", worst.Select(pair => pair.RiskOfMix)),
                units.Column("Mean of parts", worst.Select(pair => pair.RiskOfParts))
            );
        }

        WriteLine(page);
        if (Line is { } line)
        {
            page.Charts(measures.Select((_, m) => LineChart(line, m)));
        }
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("holdings", "measure", "low", "median", "high").EndRow();
        foreach (HoldingsRisk row in Holdings)
        {
            foreach ((NamedMeasure measure, RiskBand band) in measures.Zip(row.Bands))
            {
                csv.Numbers(row.Holdings).Text(measure.Key).Numbers(band.Low, band.Median, band.High).EndRow();
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("draws", draws);
        json.WriteObjects("rows", Holdings, row =>
        {
            json.WriteNumber("holdings", row.Holdings);
            json.WriteFigures("measures", measures, row.Bands.Select(band => band.Median));
            json.WriteFigures("low", measures, row.Bands.Select(band => band.Low));
            json.WriteFigures("high", measures, row.Bands.Select(band => band.High));
        });
        json.WriteNumber("pairsTested", PairsTested);
        json.WriteFigures("riskyPairCounts", measures, Pairs.Select(pairs => (double)pairs.Count));
        json.WriteStartObject("riskyPairs");
        foreach ((NamedMeasure measure, IReadOnlyList<RiskyPair> pairs) in measures.Zip(Pairs))
        {
            json.WriteObjects(measure.Key, pairs.Take(PairsInJson), pair =>
            {
                json.WriteStrings("assets", [pair.First, pair.Second]);
                json.WriteFigure("mix", pair.RiskOfMix);
                json.WriteFigure("parts", pair.RiskOfParts);
            });
        }

        json.WriteEndObject();
        if (Line is { } line)
        {
            WriteJson(json, line);
        }
    }

    private static string NameOf(RiskyPair pair) => $"{pair.First} + {pair.Second}";

    private void WriteJson(Utf8JsonWriter json, RiskLine line)
    {
        json.WriteStartObject("line");
        json.WriteObjects("ends", [line.From, line.To], (Portfolio end) =>
        {
            json.WriteString("objective", measures.First(each => each.Measure == end.Objective).Key);
            json.WriteFigure("mean", end.Mean);
            json.WriteString("status", EnumName.Of(end.Status));
            json.WriteFigures("weights", end.Weights);
        });
        json.WriteObjects("rows", line.Shares.Index(), step =>
        {
            json.WriteFigure("share", step.Item);
            json.WriteFigures("measures", measures, line.Risks.Select(risks => risks[step.Index]));
        });
        json.WriteLists("localMinima", measures, line.LocalMinima.Select(minima => minima.Select(i => line.Shares[i])));
        json.WriteEndObject();
    }

    private string NameOf(Portfolio end) =>
        $"{end.Objective.Title} portfolio{(end.Target is null ? "" : $" of mean {units.Format(end.Mean)}")}";

    private void WritePairs(IPage page)
    {
        IEnumerable<string> Worst(Func<RiskyPair, string> cell) =>
            Pairs.Select(pairs => pairs.Count > 0 ? cell(pairs[0]) : "");
        page.Heading("Pairs whose half-and-half mix is riskier than the mean of its parts");
        page.Table([
            Column.Text("Measure", measures.Select(each => each.Title)),
            Column.Figures(Invariant($"Of {PairsTested} pairs"), Pairs.Select(pairs => pairs.Count)),
            .. Pairs.All(pairs => pairs.Count == 0)
                ? []
                : (Column[])
                    [
                        Column.Text("Worst pair", Worst(NameOf)),
                        Column.Figures("Mix", Worst(pair => units.Format(pair.RiskOfMix))),
                        Column.Figures("Mean of parts", Worst(pair => units.Format(pair.RiskOfParts))),
                    ],
        ]);
    }

    private void WriteLine(IPage page)
    {
        if (Line is not { } line)
        {
            return;
        }

        string Listed(IReadOnlyList<int> minima) =>
            string.Join(", ", minima.Take(MostListed).Select(i => Units.Percent(line.Shares[i]).TrimEnd('%')))
            + (minima.Count > MostListed ? ", ..." : "");
        page.Heading($"Risk along the line from the {NameOf(line.From)} to the {NameOf(line.To)}");
        page.Paragraph("A convex measure has one local minimum on any line. Each further one can trap an optimizer.");
        page.Table(
            Column.Text("Measure", measures.Select(each => each.Title)),
            units.Column("Start", line.Risks.Select(risks => risks[0])),
            units.Column("Halfway", line.Risks.Select(risks => risks[risks.Count / 2])),
            units.Column("End", line.Risks.Select(risks => risks[^1])),
            Column.Figures("Local minima", line.LocalMinima.Select(minima => minima.Count)),
            Column.Text("At (% of the way)", line.LocalMinima.Select(Listed))
        );
    }

    private Chart HoldingsChart(NamedMeasure measure, int m)
    {
        HoldingsRisk[] bounded = [.. Holdings.Where(row => double.IsFinite(row.Bands[m].High))];
        ChartPoint Edge(HoldingsRisk row, double risk) => new(row.Holdings, risk * units.Scale);
        ChartPoint Median(HoldingsRisk row) =>
            new(
                row.Holdings,
                row.Bands[m].Median * units.Scale,
                Invariant($"Holdings: {row.Holdings}"),
                $"Median {units.Format(row.Bands[m].Median)}, "
                    + $"band {units.Format(row.Bands[m].Low)} to {units.Format(row.Bands[m].High)}"
            );
        return new Chart(
            measure.Title,
            new Axis("Number of holdings (log scale)") { IsLogarithmic = true },
            new Axis($"{measure.Title} ({units.Label})"),
            [
                new Series(
                    "10th to 90th percentile",
                    Mark.Band,
                    Ink.OfMeasure(m),
                    [
                        .. bounded.Select(row => Edge(row, row.Bands[m].Low)),
                        .. Enumerable.Reverse(bounded).Select(row => Edge(row, row.Bands[m].High)),
                    ]
                ),
                new Series("Median", Mark.MarkedLine, Ink.OfMeasure(m), [.. Holdings.Select(Median)]),
            ]
        )
        {
            Caption =
                bounded.Length < Holdings.Count ? "The band is not drawn where it reaches an infinite risk." : null,
        };
    }

    private Chart LineChart(RiskLine line, int m)
    {
        string title = measures[m].Title;
        ChartPoint Point(int i) =>
            new(
                100 * line.Shares[i],
                line.Risks[m][i] * units.Scale,
                [
                    $"{title} {units.Format(line.Risks[m][i])}",
                    .. PortfolioCharts.Holdings(line.WeightsAt(line.Shares[i])),
                ]
            );
        return new Chart(
            $"{title} along the line",
            new Axis($"Share of the {NameOf(line.To)} (%)"),
            new Axis($"{title} ({units.Label})"),
            [
                new Series(title, Mark.Line, Ink.OfMeasure(m), [.. line.Shares.Select((_, i) => Point(i))]),
                new Series("Local minima", Mark.Rings, Ink.Yardstick, [.. line.LocalMinima[m].Select(Point)]),
            ]
        );
    }
}
