using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>The diversification checks on a user's data, in each format.</summary>
internal sealed class DiversifyResult(DiversificationStudy study, Units units) : IResult, IReport
{
    private const int PairsInReport = 10;
    private const int PairsInJson = 1_000;
    private const int MostListed = 6;

    private static readonly int[] CountsShown = [1, 2, 3, 5, 10, 20, 50, 100, 200];

    private readonly IReadOnlyList<NamedMeasure> measures = study.Measures;

    public string Title => "Does the measure reward diversification?";

    public void WriteText(IPage page)
    {
        page.Paragraph(units.Caption);
        IntroduceHoldings(page);
        page.Table(HoldingsTable());
        WritePairs(page);
        if (study.Line is { } line)
        {
            WriteLine(page, line);
        }
    }

    public void WriteReport(HtmlPage page)
    {
        IntroduceHoldings(page);
        page.Charts(measures.Select(HoldingsChart));
        WritePairs(page);
        WriteWorstPairs(page);
        if (study.Line is { } line)
        {
            WriteLine(page, line);
            page.Charts(measures.Select((_, m) => LineChart(line, m)));
        }
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("holdings", "measure", "low", "median", "high").EndRow();
        foreach (HoldingsRisk row in study.Holdings)
        {
            foreach ((NamedMeasure measure, RiskBand band) in measures.Zip(row.Bands))
            {
                csv.Numbers(row.Holdings).Text(measure.Key).Numbers(band.Low, band.Median, band.High).EndRow();
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("draws", study.Draws);
        json.WriteObjects("rows", study.Holdings, row =>
        {
            json.WriteNumber("holdings", row.Holdings);
            json.WriteFigures("measures", measures, row.Bands.Select(band => band.Median));
            json.WriteFigures("low", measures, row.Bands.Select(band => band.Low));
            json.WriteFigures("high", measures, row.Bands.Select(band => band.High));
        });
        json.WriteNumber("pairsTested", study.PairsTested);
        json.WriteFigures("riskyPairCounts", measures, study.Pairs.Select(pairs => (double)pairs.Count));
        json.WriteStartObject("riskyPairs");
        foreach ((NamedMeasure measure, IReadOnlyList<RiskyPair> pairs) in measures.Zip(study.Pairs))
        {
            json.WriteObjects(measure.Key, pairs.Take(PairsInJson), pair =>
            {
                json.WriteStrings("assets", [pair.First, pair.Second]);
                json.WriteFigure("mix", pair.RiskOfMix);
                json.WriteFigure("parts", pair.RiskOfParts);
            });
        }

        json.WriteEndObject();
        if (study.Line is { } line)
        {
            WriteLine(json, line);
        }
    }

    private static string NameOf(RiskyPair pair) => $"{pair.First} + {pair.Second}";

    private void WriteLine(Utf8JsonWriter json, RiskLine line)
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
        end.Target is null
            ? $"{end.Objective.Title} portfolio"
            : $"{end.Objective.Title} portfolio of mean {units.Format(end.Mean)}";

    private void IntroduceHoldings(IPage page)
    {
        page.Heading("Risk against the number of equally weighted holdings");
        page.Paragraph(
            Invariant($"The median of {study.Draws} random portfolios of each size, ")
                + "and the band from their 10th to their 90th percentile."
        );
    }

    private Column[] HoldingsTable()
    {
        HoldingsRisk largest = study.Holdings[^1];
        HoldingsRisk[] rows = [.. study.Holdings.Where(row => CountsShown.Contains(row.Holdings) || row == largest)];
        Column Under(NamedMeasure measure, int m)
        {
            // Formatted together, so that all have the same decimals.
            IEnumerable<RiskBand> bands = rows.Select(row => row.Bands[m]);
            string[] figures = units.Format(bands.SelectMany(band => new[] { band.Median, band.Low, band.High }));
            static string Cell(string[] band) => $"{band[0]} ({band[1].TrimEnd('%')} to {band[2].TrimEnd('%')})";
            return Column.Figures(measure.Title, figures.Chunk(3).Select(Cell));
        }

        return [Column.Figures("Held", rows.Select(row => row.Holdings)), .. measures.Select(Under)];
    }

    private void WritePairs(IPage page)
    {
        IEnumerable<string> Worst(Func<RiskyPair, string> cell) =>
            study.Pairs.Select(pairs => pairs.Count > 0 ? cell(pairs[0]) : "");

        List<Column> columns =
        [
            Column.Text("Measure", measures.Select(each => each.Title)),
            Column.Figures(Invariant($"Of {study.PairsTested} pairs"), study.Pairs.Select(pairs => pairs.Count)),
        ];
        if (study.Pairs.Any(pairs => pairs.Count > 0))
        {
            columns.Add(Column.Text("Worst pair", Worst(NameOf)));
            columns.Add(Column.Figures("Mix", Worst(pair => units.Format(pair.RiskOfMix))));
            columns.Add(Column.Figures("Mean of parts", Worst(pair => units.Format(pair.RiskOfParts))));
        }

        page.Heading("Pairs whose half-and-half mix is riskier than the mean of its parts");
        page.Table(columns);
    }

    private void WriteWorstPairs(HtmlPage page)
    {
        foreach ((NamedMeasure measure, IReadOnlyList<RiskyPair> pairs) in measures.Zip(study.Pairs))
        {
            if (pairs.Count == 0)
            {
                continue;
            }

            RiskyPair[] worst = [.. pairs.Take(PairsInReport)];
            page.Subheading($"The worst pairs under {measure.Title}");
            page.Table(
                Column.Text("Pair", worst.Select(NameOf)),
                units.Column("Mix", worst.Select(pair => pair.RiskOfMix)),
                units.Column("Mean of parts", worst.Select(pair => pair.RiskOfParts))
            );
        }
    }

    private void WriteLine(IPage page, RiskLine line)
    {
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
        ChartPoint Median(HoldingsRisk row)
        {
            RiskBand band = row.Bands[m];
            string figures =
                $"Median {units.Format(band.Median)}, band {units.Format(band.Low)} to {units.Format(band.High)}";
            return new ChartPoint(
                row.Holdings,
                band.Median * units.Scale,
                Invariant($"Holdings: {row.Holdings}"),
                figures
            );
        }

        // The outline runs out along the lower edge, and back along the upper one.
        HoldingsRisk[] bounded = [.. study.Holdings.Where(row => double.IsFinite(row.Bands[m].High))];
        ChartPoint Edge(HoldingsRisk row, double risk) => new(row.Holdings, risk * units.Scale);
        IEnumerable<ChartPoint> lower = bounded.Select(row => Edge(row, row.Bands[m].Low));
        IEnumerable<ChartPoint> upper = bounded.Select(row => Edge(row, row.Bands[m].High));
        Series[] series =
        [
            new Series("10th to 90th percentile", Mark.Band, SeriesStyle.OfMeasure(m), lower.Concat(upper.Reverse())),
            new Series("Median", Mark.MarkedLine, SeriesStyle.OfMeasure(m), study.Holdings.Select(Median)),
        ];
        var x = new Axis("Number of holdings (log scale)") { IsLogarithmic = true };
        bool hasGap = bounded.Length < study.Holdings.Count;
        return new Chart(measure.Title, x, new Axis($"{measure.Title} ({units.Label})"), series)
        {
            Caption = hasGap ? "The band is not drawn where it reaches an infinite risk." : null,
        };
    }

    private Chart LineChart(RiskLine line, int m)
    {
        string title = measures[m].Title;
        ChartPoint Point(int step)
        {
            double share = line.Shares[step];
            double risk = line.Risks[m][step];
            string[] hover = [$"{title} {units.Format(risk)}", .. WeightTable.HoverLines(line.WeightsAt(share))];
            return new ChartPoint(100 * share, risk * units.Scale, hover);
        }

        Series[] series =
        [
            new Series(title, Mark.Line, SeriesStyle.OfMeasure(m), line.Shares.Select((_, step) => Point(step))),
            new Series("Local minima", Mark.Rings, SeriesStyle.Yardstick, line.LocalMinima[m].Select(Point)),
        ];
        var x = new Axis($"Share of the {NameOf(line.To)} (%)");
        return new Chart($"{title} along the line", x, new Axis($"{title} ({units.Label})"), series);
    }
}
