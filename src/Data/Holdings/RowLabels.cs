namespace PortfolioOpt.Data;

/// <summary>The words by which brokers and funds mark cash, totals, shorts and sections.</summary>
internal static class RowLabels
{
    private static readonly string[] Cash = Phrases.Table(
        "cash liquidity sweep pending receivables payables margin dollar dollars euro euros sterling yen franc "
            + "liquidität bargeld barbestand barmittel kasse guthaben kontoguthaben kontostand verrechnungskonto "
            + "tagesgeld liquide espèces liquidités liquidité trésorerie efectivo liquidez liquidità contanti caixa "
            + "contanten liquiditeiten likvida likvider kontanter kassa käteinen gotówka 現金 預り金 现金 현금"
    );
    private static readonly string[] Totals = Phrases.Table(
        "total totals subtotal sum summe gesamt gesamtsumme gesamtwert zwischensumme depotwert gesamtbestand insgesamt "
            + "totaux totale totali subtotale totaal subtotaal totalt summa yhteensä razem suma итого 合計 小計 合计 합계"
    );

    // These may stand beside a word for cash or for a total, and do not make the label the name of a security.
    private static readonly string[] Qualifiers = Phrases.Table(
        "and or in of und et y e en grand sub sous général general account accounts portfolio depot konto compte "
            + "portefeuille cartera portafoglio du des value market net assets investments holdings positions balance"
    );
    private static readonly string[] CashQualifiers = Phrases.Table(
        "equivalent equivalents available settled unsettled free activity core position collateral margins liabilities "
            + "other derivatives derivate oder money fund ftx us u s canadian australian pound british japanese swiss "
            + "mittel medel solde saldo disponible"
    );
    private static readonly string[] MoneyMarkets = Phrases.Table("moneymarket geldmarkt monétaire monetario");
    private static readonly string[] Shorts = Phrases.Table("short shorts sell s leerverkauf");
    private static readonly string[] PositionSections = Phrases.Table(
        "openpositions offenepositionen positionsouvertes posicionesabiertas posizioniaperte openposities"
    );

    /// <summary>Such as <c>Cash &amp; Cash Investments</c> or <c>USD</c>, but not <c>Cash Cows ETF</c>.</summary>
    public static bool IsCash(string label)
    {
        string[] words = Phrases.WordsOf(label);
        bool IsCashWord(string word) => Cash.Contains(word) || Currencies.IsCode(word);
        bool Fits(string word) =>
            IsCashWord(word) || CashQualifiers.Contains(word) || Qualifiers.Contains(word) || Totals.Contains(word);
        bool isCurrencyPair = words.Where(Currencies.IsCode).Distinct().Count() > 1;
        bool isMoneyMarket = MoneyMarkets.Any(string.Concat(words).Contains);
        return isMoneyMarket || (words.Any(IsCashWord) && words.All(Fits) && !isCurrencyPair);
    }

    /// <summary>The same, but not the bare code of a currency, which some statements have in every row.</summary>
    public static bool IsCashInWords(string cell) => IsCash(cell) && !Phrases.WordsOf(cell).All(Currencies.IsCode);

    /// <summary>Whether it starts or ends with a word for a total, as <c>Total Bond Market</c> does too.</summary>
    public static bool MayBeTotal(string label) =>
        Phrases.WordsOf(label) is { Length: > 0 } words && (Totals.Contains(words[0]) || Totals.Contains(words[^1]));

    /// <summary>Whether it says nothing but that it is a total, as <c>Account Total</c> does.</summary>
    public static bool IsTotal(string label)
    {
        string[] words = Phrases.WordsOf(label);
        bool Fits(string word) => Totals.Contains(word) || Qualifiers.Contains(word) || Currencies.IsCode(word);
        return words.Any(Totals.Contains) && words.All(Fits);
    }

    /// <summary>A cell that marks its row as a short position.</summary>
    public static bool IsShort(string cell) => Shorts.Contains(Phrases.Fold(cell));

    /// <summary>The title of a section of short positions, which <c>Short-term bonds</c> is not.</summary>
    public static bool HeadsShorts(string title) =>
        Phrases.WordsOf(title) is ["short" or "shorts"] or ["short", "positions"] or [.., "sold", "short"];

    /// <summary>The section with the holdings, in a statement whose every row starts with its section.</summary>
    public static bool IsPositionSection(string cell) =>
        PositionSections.Contains(string.Concat(Phrases.WordsOf(cell)));
}
