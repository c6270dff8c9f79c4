namespace PortfolioOpt.Data;

/// <summary>
/// The headings that data vendors use. They are compared by their letters alone, so <c>Adj. Close*</c> is
/// <c>adjclose</c>.
/// </summary>
internal static class Vocabulary
{
    private const int LongestOnStack = 32;

    private static readonly string[] Dates = Words(
        "date dates datum fecha data datetime timestamp tradedate "
            + "pricedate asofdate asof observationdate caldt datadate 日付 日期 дата"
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
            + "assets security instrument stock fund series name company variable holding"
    );
    private static readonly string[] Summaries = Words(
        "total totals grandtotal subtotal sum summe gesamt average avg mean "
            + "median min minimum max maximum std stdev stddev standarddeviation count"
    );

    private static readonly string[] ListValues = Words("weight allocation mean return expected value gewicht");

    // Each list is in order of preference.
    private static readonly string[] Adjusted = Words(
        "adjclose adjustedclose closeadj adjusted adjcloseprice adjustedprice "
            + "adjprice totreturnindexgrossdvds totreturnindexnetdvds totalreturnindex"
    );
    private static readonly string[] Closes = Words(
        "pxlast close closelast closeprice closingprice lastprice last price prices prc nav settle "
            + "schlusskurs schluss zuletzt kurs clôture dernier cierre último ultimo chiusura zamkniecie 終値 收盘"
    );

    private static readonly string[] Returns = Words("return returns totalreturn logreturn logreturns");
    private static readonly string[] Preferred = [.. Adjusted, "ret", .. Closes, .. Returns];
    private static readonly string[] OtherFields = Words(
        "open high low volume vol change chg dividends dividend dividendamount stocksplits "
            + "splitcoefficient capitalgains openint openinterest per time vwap turnover bid ask "
            + "adjopen adjhigh adjlow adjvolume pxopen pxhigh pxlow "
            + "pxvolume pxbid pxask openprice highprice lowprice marketcap "
            + "eröffnung hoch tief volumen ouv plushaut plusbas variation apertura "
            + "máximo mínimo var otwarcie najwyzszy najnizszy wolumen 始値 高値 安値 出来高"
    );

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
    public static int FieldRank(string heading) => Array.IndexOf(Preferred, Key(heading));

    public static bool IsPriceOrReturn(string heading) => FieldRank(heading) >= 0;

    public static bool IsValue(string heading) => Key(heading) == "value";

    public static bool IsBloombergField(string heading) =>
        heading.StartsWith("PX_", StringComparison.OrdinalIgnoreCase);

    /// <summary>Any field of a quote, also one that is never read by default, such as <c>Volume</c>.</summary>
    public static bool IsField(string heading) => IsPriceOrReturn(heading) || OtherFields.Contains(Key(heading));

    public static bool IsPrice(string field) => Adjusted.Contains(Key(field)) || Closes.Contains(Key(field));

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
