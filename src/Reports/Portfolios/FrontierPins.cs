using System.Text.Json;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>The points of frontiers as portfolios that a reader can pin, numbered through all the frontiers.</summary>
internal sealed class FrontierPins(AssetList assets, IReadOnlyList<Answer> frontiers, PortfolioFormats formats)
{
    private readonly Dictionary<ScoredPortfolio, int> numbers = new(
        frontiers.SelectMany(frontier => frontier.Points).Select((point, number) => KeyValuePair.Create(point, number)),
        ReferenceEqualityComparer.Instance
    );

    /// <summary>A table per frontier, with a row per point.</summary>
    public IEnumerable<(string Title, IReadOnlyList<Column> Columns)> Tables =>
        frontiers.Select(frontier => ($"Table of the {frontier.Objective.Title} portfolios", TableOf(frontier)));

    public int NumberOf(ScoredPortfolio point) => numbers[point];

    /// <summary>What <c>pins.js</c> shows, copies and saves.</summary>
    public string Json() =>
        ChartJson.Object(json =>
        {
            json.WriteStrings("assets", assets.Select(PlainText.Of));
            json.WriteStrings("fields", CsvRows.Fields(assets));
            json.WriteStartArray("portfolios");
            foreach (Answer frontier in frontiers)
            {
                WritePoints(json, frontier);
            }

            json.WriteEndArray();
        });

    private static string FileNameOf(NamedMeasure objective, int number)
    {
        string key = string.Concat(objective.Key.Select(c => char.IsAsciiLetterOrDigit(c) || c == '.' ? c : '-'));
        return Invariant($"weights-{key}-point-{number}.csv");
    }

    private IReadOnlyList<Column> TableOf(Answer frontier) =>
        [
            Column.Text("Weights", frontier.Points.Select((_, i) => Invariant($"Point {i + 1}"))),
            .. formats.Columns(frontier.Points),
        ];

    private void WritePoints(Utf8JsonWriter json, Answer frontier)
    {
        IReadOnlyList<Column> columns = formats.Columns(frontier.Points);
        foreach ((int i, ScoredPortfolio point) in frontier.Points.Index())
        {
            IEnumerable<string> figures = columns
                .Where(column => column.Cells[i] != "")
                .Select(column => $"{column.Header} {column.Cells[i]}");
            json.WriteStartObject();
            json.WriteString("title", Invariant($"Point {i + 1} of the {frontier.Objective.Title} portfolios"));
            json.WriteString("figures", string.Join(" · ", figures));
            json.WriteString("file", FileNameOf(frontier.Objective, i + 1));
            WriteHoldings(json, point.Portfolio.Weights);
            json.WriteEndObject();
        }
    }

    // The assets held, largest first: the index of each, its exact weight, and the weight as tables round it.
    private void WriteHoldings(Utf8JsonWriter json, AssetVector portfolio)
    {
        double[] weights = portfolio.Values.ToArray();
        IEnumerable<int> all = Enumerable.Range(0, weights.Length);
        int[] held = [.. all.Where(j => weights[j] != 0).OrderByDescending(j => Math.Abs(weights[j]))];
        Column[] table = WeightTable.Of([("", portfolio)]);
        Dictionary<string, string> rounded = table[0].Cells.Zip(table[1].Cells).SkipLast(1).ToDictionary();
        json.WriteNumbers("held", [.. held.Select(j => (double)j)]);
        json.WriteNumbers("weights", [.. held.Select(j => weights[j])]);
        json.WriteStrings("shown", held.Select(j => rounded.GetValueOrDefault(assets[j], "0.00%")));
    }
}
