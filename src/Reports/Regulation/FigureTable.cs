using System.Text.Json;

namespace PortfolioOpt.Reports.Regulation;

/// <summary>A row per position and a column per figure, alike in each format.</summary>
/// <param name="heading">What the figures are.</param>
/// <param name="method">How they were computed, with any scaling.</param>
/// <param name="rows">The figures of each position.</param>
internal sealed class FigureTable<T>(string heading, string method, IReadOnlyList<(string Name, T Figures)> rows)
    : IResult
{
    private readonly List<Field> fields = [];

    // The heading of each further table for people, by the position of its first figure.
    private readonly Dictionary<int, string> sections = [];

    /// <summary>Puts the figures that follow into a table of their own. CSV and JSON keep one row.</summary>
    public FigureTable<T> Section(string title)
    {
        sections.Add(fields.Count, title);
        return this;
    }

    /// <summary>Adds a return or a risk.</summary>
    public FigureTable<T> Amount(string key, string title, Units units, Func<T, double> value) =>
        Number(key, units.Column(title, rows.Select(row => value(row.Figures))), value);

    /// <summary>Adds a number without a unit.</summary>
    public FigureTable<T> Number(string key, string title, int decimals, Func<T, double> value) =>
        Number(key, Column.Figures(title, rows.Select(row => Units.Fixed(value(row.Figures), decimals))), value);

    public FigureTable<T> Text(string key, string title, Func<T, string> value) =>
        Add(
            key,
            Column.Text(title, rows.Select(row => value(row.Figures))),
            (csv, each) => csv.Text(value(each)),
            (json, each) => json.WriteString(key, value(each))
        );

    public FigureTable<T> YesOrNo(string key, string title, Func<T, bool> value) =>
        Add(
            key,
            Column.Text(title, rows.Select(row => value(row.Figures) ? "yes" : "no")),
            (csv, each) => csv.Text(value(each) ? "true" : "false"),
            (json, each) => json.WriteBoolean(key, value(each))
        );

    public void WriteText(IPage page)
    {
        page.Heading(heading);
        page.Paragraph(method);
        Column names = Column.Text("Name", rows.Select(row => row.Name));
        List<Column> table = [names];
        foreach ((int position, Field field) in fields.Index())
        {
            if (sections.TryGetValue(position, out string? title))
            {
                page.Table(table);
                page.Heading(title);
                table = [names];
            }

            table.Add(field.Column);
        }

        page.Table(table);
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("name").Text(fields.Select(field => field.Key)).EndRow();
        foreach ((string name, T figures) in rows)
        {
            csv.Text(name);
            fields.ForEach(field => field.ToCsv(csv, figures));
            csv.EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("method", method);
        json.WriteObjects("rows", rows, row =>
        {
            json.WriteString("name", row.Name);
            fields.ForEach(field => field.ToJson(json, row.Figures));
        });
    }

    private FigureTable<T> Number(string key, Column column, Func<T, double> value) =>
        Add(key, column, (csv, each) => csv.Numbers(value(each)), (json, each) => json.WriteFigure(key, value(each)));

    private FigureTable<T> Add(string key, Column column, Action<CsvRows, T> toCsv, Action<Utf8JsonWriter, T> toJson)
    {
        fields.Add(new Field(key, column, toCsv, toJson));
        return this;
    }

    private sealed record Field(string Key, Column Column, Action<CsvRows, T> ToCsv, Action<Utf8JsonWriter, T> ToJson);
}
