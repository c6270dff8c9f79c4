using System.Globalization;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Picks the column to read from a quote whose headings are absent or do not tell, and says which.</summary>
internal sealed class UnheadedQuotes
{
    public const int FewestColumns = 4;

    private readonly TablePreview preview;
    private readonly TextRow header;
    private readonly int[] numeric;
    private readonly string place;
    private readonly QuoteFinder? finder;
    private readonly PriceSample? sample;
    private Quote[] quotes = [];

    /// <param name="preview">The table.</param>
    /// <param name="header">Its header.</param>
    /// <param name="numeric">Its columns of numbers.</param>
    /// <param name="dateColumn">The dates, or -1.</param>
    /// <param name="nameColumn">The assets of a long table, or -1.</param>
    public UnheadedQuotes(TablePreview preview, TextRow header, int[] numeric, int dateColumn, int nameColumn)
    {
        this.preview = preview;
        this.header = header;
        this.numeric = numeric;
        place = preview.Grid.Place(header.IsInFile ? header.Line : preview.FirstLine);
        if (numeric.Length is >= FewestColumns and <= QuoteFinder.MostColumns)
        {
            sample = new PriceSample(preview, numeric, dateColumn, nameColumn);
            finder = new QuoteFinder(sample, header);
            quotes = finder.Find();
        }
    }

    public bool AreFound => quotes.Length > 0;

    /// <summary>The column that <c>--field</c> gives by its number from 1, as in <c>5</c> or <c>Column 5</c>.</summary>
    public static int? NumberedColumn(string? wanted)
    {
        string? number = wanted?.Replace("column", "", StringComparison.OrdinalIgnoreCase);
        return int.TryParse(number, CultureInfo.InvariantCulture, out int column) ? column - 1 : null;
    }

    /// <summary>A column as a field, which goes by its number if it has no heading.</summary>
    public static ValueColumn FieldAt(int column, TextRow header, string asset) =>
        new(column, asset, header[column].Length > 0 ? header[column] : $"column {column + 1}");

    /// <summary>The field that the user asked for, or else the adjusted close, or else the close.</summary>
    public ValueColumn Pick(string asset, ReadContext context)
    {
        if (quotes is not [Quote quote])
        {
            throw new InputException(
                $"{place}: the numbers are the open, high, low and close of {quotes.Length} assets. "
                    + $"Choose their closes with --assets; they seem to be {List(quotes.Select(each => each.Close))}."
            );
        }

        int column = context.Options.Field is string wanted ? Wanted(quote, wanted) : Default(quote, context);
        return FieldAt(column, header, asset);
    }

    /// <summary>
    /// Where none was found, looks for a quote that has too few rows to be proved. It counts as found if a volume
    /// stands beside it or --field chooses a column. Otherwise the columns stay assets, with a notice.
    /// </summary>
    public void ConsiderShortQuote(ReadContext context)
    {
        bool mayBePrices = context.Options.Kind is null or DataKind.Prices;
        if (AreFound || !mayBePrices || sample is null || new PossibleQuote(sample).Find() is not Quote quote)
        {
            return;
        }

        bool IsVolume(int column) => NonAssetColumns.HoldsCounts(preview, column);
        bool isColumnChosen = context.Options.Field is string wanted && Chosen(wanted) is not null;
        if (isColumnChosen || numeric.Except(quote.Columns).Any(IsVolume))
        {
            quotes = [quote];
            return;
        }

        context.Notices.Add(
            $"{place}: {List(quote.Columns.Order())} were read as assets, but could be the open, high, low and close "
                + "of one, and there are too few rows to tell. If they are, give --field the number of the close's "
                + $"column, which seems to be {quote.Open + 1} or {quote.Close + 1}; if not, name them with --assets."
        );
    }

    private int Default(Quote quote, ReadContext context)
    {
        RequireSure(quote);
        int adjusted = AdjustedClose(quote);
        int column = adjusted >= 0 ? adjusted : quote.Close;
        context.Notices.Add(
            $"{place}: {List(quote.Columns)} were taken as the open, high, low and close of one asset, "
                + $"and only {Cite(column)} was read{(adjusted >= 0 ? ", as its adjusted close" : "")}. "
                + "To read another column, give --field."
        );
        return column;
    }

    private int Wanted(Quote quote, string wanted)
    {
        int column = Chosen(wanted) ?? WithRole(quote, wanted);
        if (!numeric.Contains(column))
        {
            throw new InputException(
                $"{place}: there is no field {MessageText.Quote(CellText.Clean(wanted))}. "
                    + "Give --field open, high, low or close, or the heading or number of a column of numbers."
            );
        }

        return column;
    }

    // The column that a field names by its heading or its number.
    private int? Chosen(string wanted) =>
        Array.FindAll(numeric, column => QuoteFields.Matches(header[column], wanted)) is [int only]
            ? only
            : NumberedColumn(wanted);

    private int WithRole(Quote quote, string wanted)
    {
        FieldRole role = FieldWords.RoleInQuote(wanted);
        if (role is FieldRole.Open or FieldRole.Close)
        {
            RequireSure(quote);
        }

        return role switch
        {
            FieldRole.Open => quote.Open,
            FieldRole.High => quote.High,
            FieldRole.Low => quote.Low,
            FieldRole.Close => quote.Close,
            FieldRole.Adjusted => AdjustedClose(quote),
            FieldRole.Volume => Headed(role),
            _ => -1,
        };
    }

    private int AdjustedClose(Quote quote) =>
        Headed(FieldRole.Adjusted) is >= 0 and int headed ? headed : finder!.AdjustedClose(quote);

    private int Headed(FieldRole role) =>
        numeric.FirstOrDefault(column => FieldWords.RoleInQuote(header[column]) == role, -1);

    private void RequireSure(Quote quote)
    {
        if (quote.IsSure)
        {
            return;
        }

        int first = Math.Min(quote.Open, quote.Close);
        int last = Math.Max(quote.Open, quote.Close);
        throw new InputException(
            $"{place}: {Cite(first)} and {Cite(last)} look like the open and the close of one asset, "
                + $"between its high in {Cite(quote.High)} and its low in {Cite(quote.Low)}, "
                + $"but nothing tells which is the close. Give --field {first + 1} or --field {last + 1}; "
                + "if the columns are assets, name them with --assets."
        );
    }

    private string Cite(int column) =>
        header[column].Length > 0 ? MessageText.Quote(header[column]) : $"column {column + 1}";

    private string List(IEnumerable<int> columns) =>
        header.IsInFile
            ? string.Join(", ", columns.Select(Cite))
            : $"columns {string.Join(", ", columns.Select(column => column + 1))}";
}
