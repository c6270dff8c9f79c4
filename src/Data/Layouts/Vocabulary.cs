namespace PortfolioOpt.Data;

/// <summary>
/// The headings that data vendors use. They are compared by their letters alone, so <c>Adj. Close*</c> is
/// <c>adjclose</c>. The fields of a quote are in <see cref="FieldWords"/>.
/// </summary>
internal static class Vocabulary
{
    private const int LongestOnStack = 32;

    private static readonly string[] Dates = Words(
        "date dates datum fecha data datetime timestamp tradedate "
            + "pricedate asofdate asof observationdate caldt datadate 日付 日期 дата "
            + "effectivedate navdate valuationdate dato tarih päivämäärä 交易日期 净值日期 基準日 날짜 일자"
    );
    private static readonly string[] Periods = Words(
        "time day week month quarter year period yyyymm yyyymmdd "
            + "yearmonth monthend weekending opentime tag monat jahr mois année"
    );
    private static readonly string[] Counters = Words(
        "scenario scenarios state index id no nr n t x row obs observation unnamed sim simulation trial path step label"
    );
    private static readonly string[] Names = Words(
        "ticker tickers symbol symbols tic ric permno isin cusip sedol code asset "
            + "assets security instrument stock fund series name company variable holding "
            + "tscode secid símbolo simbolo symbole sembol código codigo тикер 代码 股票代码 证券代码 銘柄コード コード 종목코드"
    );
    private static readonly string[] Summaries = Words(
        "total totals grandtotal subtotal sum summe gesamt average avg mean "
            + "median min minimum max maximum std stdev stddev standarddeviation count"
    );

    private static readonly string[] ListValues = Words("weight allocation mean return expected value gewicht");

    /// <summary>The letters of a heading in lower case, up to any bracket after its start.</summary>
    public static string Key(string heading)
    {
        Span<char> letters =
            heading.Length <= LongestOnStack ? stackalloc char[LongestOnStack] : new char[heading.Length];
        int count = 0;
        for (int i = 0; i < heading.Length; i++)
        {
            if (i > 0 && heading[i] is '(' or '[' or '\uFF08')
            {
                break;
            }

            if (char.IsLetter(heading[i]))
            {
                letters[count++] = heading[i];
            }
        }

        return new string(letters[..count]).ToLowerInvariant();
    }

    /// <summary>A heading under which there can only be dates.</summary>
    public static bool IsDate(string heading) => Dates.Contains(Key(heading));

    /// <summary>A heading under which there are dates or counts, such as <c>Week</c>.</summary>
    public static bool IsPeriod(string heading) => Periods.Contains(Key(heading));

    public static bool IsTime(string heading) => IsDate(heading) || IsPeriod(heading);

    /// <summary>A heading of row labels of any kind.</summary>
    public static bool IsLabel(string heading) =>
        heading is "" or "#" or "...1" or "Unnamed: 0"
        || IsTime(heading)
        || (Counters.Contains(Key(heading)) && !heading.Any(char.IsDigit));

    /// <summary>How well a heading suits a column of asset names: 0 is best, and -1 is not at all.</summary>
    public static int NameRank(string heading) => Array.IndexOf(Names, Key(heading));

    public static bool IsName(string heading) => NameRank(heading) >= 0;

    /// <summary>How well a field suits as an asset's value: 0 is best, and -1 is not at all.</summary>
    public static int FieldRank(string heading) => FieldWords.RankOf(heading);

    public static bool IsPriceOrReturn(string heading) => FieldRank(heading) >= 0;

    public static bool IsValue(string heading) => Key(heading) == "value";

    public static bool IsBloombergField(string heading) =>
        heading.StartsWith("PX_", StringComparison.OrdinalIgnoreCase);

    /// <summary>Any field of a quote, also one that is never read by default, such as <c>Volume</c>.</summary>
    public static bool IsField(string heading) => FieldWords.RoleOf(heading) != FieldRole.None;

    public static bool IsPrice(string field) =>
        FieldWords.RoleOf(field) is FieldRole.Adjusted or FieldRole.Close or FieldRole.Price;

    public static bool IsReturn(string field) => IsPriceOrReturn(field) && !IsPrice(field);

    /// <summary>Whether a heading mentions what a list of assets gives for each, such as a weight or a mean.</summary>
    public static bool MentionsListValue(string heading) =>
        ListValues.Any(word => heading.Contains(word, StringComparison.OrdinalIgnoreCase));

    public static bool IsProbability(string heading) => Key(heading) is "probability" or "probabilities" or "prob";

    /// <summary>The label of a row that sums up others, such as <c>Total</c> or <c>Average</c>.</summary>
    public static bool IsSummary(string label) =>
        label.Length > 2 && !label.AsSpan().ContainsAnyInRange('0', '9') && Summaries.Contains(Key(label));

    private static string[] Words(string text) => text.Split(' ');
}
