using System.Globalization;
using System.Text.Json;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Reads the weights of one portfolio from the CSV or JSON that <c>portopt</c> writes.</summary>
internal static class SavedPortfolios
{
    private const string WeightPrefix = "weight:";

    // Room for a byte-order mark and some white space before the opening brace.
    private const int BytesToBrace = 16;

    private static readonly string[] FirstHeadings = "objective target mean risk lowerBound status engine".Split(' ');

    public static bool IsJson(Source source) =>
        source.Start(BytesToBrace).FirstOrDefault(code => code is > (byte)' ' and < 0x80) == (byte)'{';

    public static HoldingList FromJson(Grid grid, HoldingNames names, ReadContext context)
    {
        JsonElement root = JsonFile.ParseUnversioned(grid.Source, context);
        JsonElement[] portfolios =
        [
            .. Items(root, "portfolios").Concat(Items(root, "frontiers").SelectMany(each => Items(each, "points"))),
        ];
        if (portfolios.Length == 0 || !portfolios.All(HasWeights))
        {
            throw new InputException(
                $"{grid.Name}: this JSON is not a result of portopt optimize. Give one, or rows such as AAA,0.25."
            );
        }

        string[] objectives = Array.ConvertAll(portfolios, each => $"{Member(each, "objective")}");
        JsonElement weights = Member(portfolios[Choose(grid, objectives, context)], "weights");
        AssetValue ValueOf(JsonProperty weight) =>
            new(new(weight.Name, Line: 1, Column: 0), weight.Value.GetDouble(), false);
        return new(AmountKind.Weight, "", [.. weights.EnumerateObject().Select(ValueOf).Select(names.RowOf)]);
    }

    /// <summary>Null if the file does not have the header of a table of portfolios.</summary>
    public static HoldingList? FromCsv(Grid grid, List<TextRow> rows, HoldingNames names, ReadContext context)
    {
        int start = rows.FindIndex(row => row.Cells.Take(FirstHeadings.Length).SequenceEqual(FirstHeadings));
        List<TextRow> portfolios = rows[(start + 1)..].FindAll(row => row.Has(CellKind.Number));
        if (start < 0 || portfolios.Count == 0)
        {
            return null;
        }

        TextRow header = rows[start];
        int line = portfolios[Choose(grid, [.. portfolios.Select(row => row[0])], context)].Line;
        AssetEntry EntryOf(int column) => new(WithoutPrefix(header[column]), line, column);
        List<AssetEntry> entries = [.. WeightColumns(header, names).Select(EntryOf)];
        List<AssetValue> values = entries.Count > 0 ? ListValues.Read(grid, entries, context) : [];
        return new(AmountKind.Weight, "", values.ConvertAll(names.RowOf));
    }

    private static string WithoutPrefix(string heading) =>
        HasPrefix(heading, WeightPrefix) ? heading[WeightPrefix.Length..] : heading;

    private static bool HasPrefix(string heading, string prefix) =>
        heading.StartsWith(prefix, StringComparison.Ordinal);

    // The weights stand between the measures and any goal, trades and shares. Where an asset has the name of another
    // column, they all have a prefix.
    private static IEnumerable<int> WeightColumns(TextRow header, HoldingNames names)
    {
        IEnumerable<int> columns = Enumerable.Range(0, header.Width).Skip(FirstHeadings.Length);
        if (header.Cells.Any(heading => HasPrefix(heading, WeightPrefix)))
        {
            return columns.Where(column => HasPrefix(header[column], WeightPrefix));
        }

        bool IsAsset(int column) => names.Assets.IndexOf(header[column]) >= 0;
        bool IsMeasure(int column) => !IsAsset(column) && MeasureCatalog.Names.Contains(header[column].Split(':')[0]);
        bool StartsExtras(int column) =>
            (header[column] == "goal" && !IsAsset(column))
            || (header[column] == "turnover" && header[column + 1] == "cost")
            || (header[column] == "cash" && HasPrefix(header[column + 1], "shares:"));
        return columns.SkipWhile(IsMeasure).TakeWhile(column => !StartsExtras(column));
    }

    // The only portfolio, or the one that the field names by its objective or by its number from 1.
    private static int Choose(Grid grid, string[] objectives, ReadContext context)
    {
        string? field = context.Options.Field;
        int[] fitting =
        [
            .. Enumerable
                .Range(0, objectives.Length)
                .Where(i => field is null || QuoteFields.Matches(objectives[i], field)),
        ];
        if (fitting is [int only])
        {
            return only;
        }

        if (
            int.TryParse(field, CultureInfo.InvariantCulture, out int number)
            && number > 0
            && number <= objectives.Length
        )
        {
            return number - 1;
        }

        throw new InputException(
            $"{grid.Name}: it holds {MessageText.Count(objectives.Length, "portfolio")}, "
                + $"for {Spelling.Quote([.. objectives.Distinct()])}. "
                + "Choose one with --field, by its objective or by its number from 1."
        );
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member)
            ? member
            : default;

    private static JsonElement[] Items(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    private static bool HasWeights(JsonElement portfolio) =>
        Member(portfolio, "weights") is { ValueKind: JsonValueKind.Object } weights
        && weights.EnumerateObject().All(weight => weight.Value.ValueKind == JsonValueKind.Number);
}
