namespace PortfolioOpt.Data;

/// <summary>The words and marks that a written date may hold beside its numbers, all in lower case.</summary>
internal static class DateWords
{
    private const int ShortestAbbreviation = 3;

    // English, German, French, Spanish, Italian, Dutch and Portuguese.
    private static readonly string[][] Months =
    [
        Words("january januar jänner janvier enero gennaio januari janeiro"),
        Words("february februar février fevrier febrero febbraio februari fevereiro"),
        Words("march märz maerz mrz mars marzo maart mrt março"),
        Words("april avril abril aprile"),
        Words("may mai mayo maggio mei maio"),
        Words("june juni juin junio giugno junho"),
        Words("july juli juillet julio luglio julho"),
        Words("august août aout agosto augustus"),
        Words("september septembre septiembre settembre setembro"),
        Words("october oktober octobre octubre ottobre outubro"),
        Words("november novembre noviembre novembro"),
        Words("december dezember décembre decembre diciembre dicembre dezembro"),
    ];

    private static readonly string[] Weekdays = Words("monday tuesday wednesday thursday friday saturday sunday");

    // As in 1st of May, 1 de mayo, 2024M01 and 2024年1月31日.
    private static readonly string[] Connectives = Words("st nd rd th of de m 年 月 日 년 월 일");

    /// <summary>The month, from 1, whose name starts with a word of three or more letters; otherwise 0.</summary>
    public static int MonthOf(ReadOnlySpan<char> word)
    {
        // In French, "jui" starts both June and July.
        if (word.Length < ShortestAbbreviation || !char.IsLetter(word[0]) || word is "jui")
        {
            return 0;
        }

        for (int month = 0; month < Months.Length; month++)
        {
            if (StartsAny(word, Months[month]))
            {
                return month + 1;
            }
        }

        return 0;
    }

    /// <summary>Whether a token adds nothing to a date: a separator, a connective or the day of the week.</summary>
    public static bool IsFiller(ReadOnlySpan<char> token) =>
        token is "-" or "/" or "." or " " or "," or "'" or "_"
        || Connectives.Contains(token.ToString())
        || (token.Length >= ShortestAbbreviation && StartsAny(token, Weekdays));

    private static bool StartsAny(ReadOnlySpan<char> word, string[] names)
    {
        foreach (string name in names)
        {
            if (name.AsSpan().StartsWith(word))
            {
                return true;
            }
        }

        return false;
    }

    private static string[] Words(string text) => text.Split(' ');
}
