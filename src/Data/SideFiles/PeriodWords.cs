using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>The time that a mean or a variance is for.</summary>
/// <param name="Name">Such as <c>year</c>.</param>
/// <param name="PerYear">The number of them in a year.</param>
internal sealed record Period(string Name, int PerYear);

/// <summary>The words by which a heading or a title says what period its figures are for.</summary>
internal static class PeriodWords
{
    public static readonly Period Day = new("day", 252);

    private static readonly Period Year = new("year", 1);
    private static readonly string[] PlainHeadings = ["asset", "mean", "weight", "value"];

    // These settle it, as in "Monthly returns, annualised".
    private const string Annualised =
        @"ann?ual[ií][sz]\w*|geannualiseerd\w*|annum|p\. ?a|年率\w*|年化\w*" + $"|{Figure} (pa|ann)|ann {Figure}";

    // Short forms count only beside a word for the figure, as they are also names and amounts: Ann, PA, $1M.
    private const string Figure = @"(ret|returns?|means?|mu|rendite|cov\w*|variance|exp\w*|forecasts?)";
    private const string BesideFigure = $"(?= {Figure}|\\)?$)";

    // Chinese and Japanese have no spaces between words.
    private const string StartOfWord = @"(?<![\w\p{Sc}-[\p{Lo}]])";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string Per = "(per|a|pro|je|par|por|al|ao|all) ";

    // "Monthly report" and "updated monthly" say how often the file is written.
    private const string NotOfUpdates = "(?<!(updated|reviewed|rebalanced|published|once|twice) )";
    private const string NotOfDocument = "(?! (report|review|update|outlook|meeting|rebalanc|letter|statement))";

    private static readonly (Period Period, string Pattern)[] Table =
    [
        (
            Year,
            @"(?<!semi |half )(annual(ly)?|yearly)|jährlich\w*|jaehrlich\w*|jahres(rendite|ertrag)\w*"
                + @"|annuel\w*|anual\w*|annu[oae]|annuale"
                + @"|jaarlijks\w*|jaarrendement|årlig\w*|roczn\w*|годов\w*|cagr|"
                + $"((1|one) ?(y|yr|year)|12 ?(m|months?)){BesideFigure}"
                + $"|{Per}(year|yr|jahr|an|año|ano|anno|jaar|år)"
        ),
        (new("half year", 2), @"semi ?annual(ly)?|half yearly|halbjährlich\w*|semestr\w*"),
        (
            new("quarter", 4),
            $@"quarterly|vierteljährlich\w*|quartalsrendite\w*|trimestr\w*|{Per}(quarter|quartal|kwartaal)"
        ),
        (
            new("month", 12),
            @"monthly|monatlich\w*|monats(rendite|ertrag)\w*|mensuel\w*|mensual\w*"
                + @"|mensil[ei]|mensal|maandelijks\w*|miesięczn\w*"
                + $"|月次\\w*|月率\\w*|1 ?(m|month){BesideFigure}|{Per}(month|monat|mois|mes|mês|mese|maand|månad)"
        ),
        (
            new("week", 52),
            @"weekly|wöchentlich\w*|wochenrendite\w*|hebdomadaires?|semanal\w*|settimanal[ei]|wekelijks\w*|週次\w*"
                + $"|{Per}(week|woche|semaine|semana|settimana|vecka)"
        ),
        (
            Day,
            @"daily|täglich\w*|tagesrendite\w*|quotidien\w*|journali[eè]re?s?|di[aá]ri[oa]s?"
                + @"|giornalier[oaie]|dagelijks\w*|日次\w*"
                + $"|{Per}(day|tag|jour|día|dia|giorno|dag)"
        ),
    ];

    /// <summary>The periods that a text names: none, one, or several that contradict each other.</summary>
    public static Period[] In(string text)
    {
        // Most headings are one plain word, and need no pattern to be built.
        if (text.Length == 0 || PlainHeadings.Contains(text, StringComparer.OrdinalIgnoreCase))
        {
            return [];
        }

        string spaced = text.Replace("/", " per ", StringComparison.Ordinal).Replace('_', ' ').Replace('-', ' ');
        spaced = string.Join(' ', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        // The second form parts words that run together, as in AnnualReturn.
        string[] forms = [spaced, string.Join(' ', Phrases.WordsOf(spaced))];
        bool Says(string pattern) =>
            forms.Any(form =>
                Regex.IsMatch(form, $@"{StartOfWord}{NotOfUpdates}({pattern})(?!\w){NotOfDocument}", Options)
            );
        return Says(Annualised) ? [Year] : [.. Table.Where(row => Says(row.Pattern)).Select(row => row.Period)];
    }
}
