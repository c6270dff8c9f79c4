namespace PortfolioOpt.Data;

/// <summary>
/// The headings of brokers and funds. They are compared by their words up to any bracket, without small words,
/// currencies and percent signs, so <c>% of Net Assets</c> is <c>netassets</c>. Each list is in order of preference.
/// </summary>
internal static class HoldingHeadings
{
    // The ranks of headings of weights.
    private const int PlainWeight = 0;
    private const int PercentOfWhole = 1;
    private const int QualifiedWeight = 2;
    private const int BarePercent = 3;

    private static readonly string[] SmallWords = Phrases.Table("of in the to en im am de del du des di da van i av");

    private static readonly string[] Weights = Phrases.Table(
        "weight weights weighting portfolioweight fundweight allocation wgt wt gewicht gewichtung anteil depotanteil "
            + "portfolioanteil poids pondération répartition peso ponderación ponderazione weging vikt vekt vægt andel "
            + "waga udział paino osuus доля вес 比率 構成比 構成比率 保有比率 权重 比重 占比 비중"
    );

    // Any heading with one of these words may be a weight, such as "Target weight".
    private static readonly string[] WeightWords = Phrases.Table(
        "weight weights weighting allocation gewicht gewichtung poids pondération peso ponderación weging vikt"
    );

    // What a percentage may be of. The last stands for a percent sign alone.
    private static readonly string[] Wholes = Phrases.Table(
        "account acct portfolio port nav netassets totalnetassets assets fund funds total holding holdings marketvalue "
            + "value netliq depot depotwert bestand fondsvermögen portefeuille actif cartera carteira portafoglio "
            + "portfölj share "
    );
    private static readonly string[] Values = Phrases.Table(
        "marketvalue mktval mktvalue marketval currentvalue currentmarketvalue positionvalue totalvalue holdingvalue "
            + "basemarketvalue endingvalue fairvalue presentvalue curval valuation marktwert kurswert aktuellerwert "
            + "gesamtwert positionswert depotwert bewertung valorisation valeurmarché valeurmarchande valeuractuelle "
            + "valeurboursière évaluation valormercado valoractual valoración valoratual controvalore valoremercato "
            + "marktwaarde huidigewaarde marknadsvärde markedsverdi markedsværdi markkinaarvo wartośćrynkowa "
            + "стоимость 評価額 時価評価額 市值 평가금액"
    );

    // These head weights as often as money or shares, so the numbers decide.
    private static readonly string[] VagueValues = Phrases.Table(
        "value wert valeur valor valore waarde värde verdi værdi arvo wartość "
            + "amount betrag montant importe importo bedrag balance"
    );
    private static readonly string[] VagueQuantities = Phrases.Table("position pos holding holdings");
    private static readonly string[] Quantities = Phrases.Table(
        "quantity qty shares sharesheld numbershares noshares sharecount sharespar units unitsheld quantityheld "
            + "stück stk stückzahl stücke stücknominal stücknominale anzahl anteile menge bestand quantité qté nombre "
            + "cantidad títulos participaciones quantità quantidade aantal antal antall määrä ilość liczba "
            + "количество 数量 保有数量 株数 保有株数 持仓数量 수량"
    );
    private static readonly string[] Prices = Phrases.Table(
        "price lastprice currentprice marketprice shareprice closeprice closingprice markprice last close closing ltp "
            + "kurs aktuellerkurs cours derniercours precio cotización prezzo preço koers slotkoers"
    );
    private static readonly string[] Names = Phrases.Table(
        "ticker symbol tickersymbol emittententicker symbole símbolo simbolo symbolisin symboolisin securityid "
            + "identifier isin wkn valor epic name securityname holdingname investmentname investment description "
            + "securitydescription product produkt produit producto prodotto bezeichnung wertpapier titel libellé nom "
            + "nombre nome titolo naam namn navn nazwa 銘柄 銘柄名 銘柄コード 代码 名称"
    );
    private static readonly string[] Classes = Phrases.Table(
        "assetclass assetcategory assettype securitytype producttype sector category "
            + "anlageklasse sektor gattung classedactif secteur"
    );
    private static readonly string[] CurrencyHeadings = Phrases.Table(
        "currency ccy curr localcurrency währung whg devise divisa moneda moeda valuta waluta"
    );
    private static readonly string[] Accounts = Phrases.Table(
        "account accountnumber accountname accountid portfolio konto depot depotnummer compte cuenta conto rekening"
    );
    private static readonly string[] Sides = Phrases.Table("side longshort ls direction position positiontype type");

    // Only a list of trades has these.
    private static readonly string[] TradeHeadings = Phrases.Table(
        "transaction transactiontype transcode settlementdate buysell proceeds transaktion buchungstag orderid"
    );

    /// <summary>What a heading says its numbers are, with its rank: 0 is best. Null for any other heading.</summary>
    public static (AmountKind Kind, int Rank)? AmountOf(string heading)
    {
        string key = Key(heading);
        if (Array.IndexOf(Weights, key) >= 0)
        {
            return (AmountKind.Weight, PlainWeight);
        }

        if (Phrases.WordsOf(heading).Any(WeightWords.Contains))
        {
            return (AmountKind.Weight, QualifiedWeight);
        }

        if (ListValues.SaysPercent(heading))
        {
            bool isChange = heading.AsSpan().ContainsAny('+', '\u00B1');
            int rank = IsBarePercent(heading) ? BarePercent : PercentOfWhole;
            return Wholes.Contains(key) && !isChange ? (AmountKind.Weight, rank) : null;
        }

        if (Values.Contains(key) || VagueValues.Contains(key))
        {
            // A value in a named currency is in one currency for all rows.
            int rank = Values.Contains(key) ? 0 : 1 + Array.IndexOf(VagueValues, key);
            return (AmountKind.Money, IsInOneCurrency(heading) ? rank : rank + VagueValues.Length + 1);
        }

        if (Quantities.Contains(key))
        {
            return (AmountKind.Shares, 0);
        }

        return VagueQuantities.Contains(key) ? (AmountKind.Shares, 1) : null;
    }

    /// <summary>Whether it says weight in so many words, and is not only a percentage of something.</summary>
    public static bool SaysWeight(string heading) =>
        AmountOf(heading) is (AmountKind.Weight, PlainWeight or QualifiedWeight);

    public static bool IsBarePercent(string heading) => ListValues.SaysPercent(heading) && Key(heading).Length == 0;

    public static bool IsVague(string heading) =>
        VagueValues.Contains(Key(heading)) || VagueQuantities.Contains(Key(heading));

    /// <summary>Beside a price, this may be the number of shares as well as their worth.</summary>
    public static bool IsAmount(string heading) => Key(heading) == "amount" && !IsInOneCurrency(heading);

    public static bool IsInOneCurrency(string heading) =>
        Currencies.In(heading) is not null || Phrases.WordsOf(heading).Contains("base");

    public static bool IsPrice(string heading) => Prices.Contains(Key(heading)) && !ListValues.SaysPercent(heading);

    /// <summary>How well a heading suits a column of names: 0 is best.</summary>
    public static int NameRank(string heading)
    {
        if (Vocabulary.IsName(heading))
        {
            return Vocabulary.NameRank(heading);
        }

        int rank = Array.IndexOf(Names, Key(heading));
        return rank >= 0 ? rank : int.MaxValue;
    }

    public static bool IsName(string heading) => NameRank(heading) < int.MaxValue;

    public static bool IsClass(string heading) => Classes.Contains(Key(heading));

    public static bool IsCurrency(string heading) => CurrencyHeadings.Contains(Key(heading));

    public static bool IsAccount(string heading) => Accounts.Contains(Key(heading)) && !ListValues.SaysPercent(heading);

    public static bool IsSide(string heading) => Sides.Contains(Key(heading));

    public static bool IsOfTrades(string heading) => TradeHeadings.Contains(Key(heading));

    private static string Key(string heading)
    {
        int bracket = heading.AsSpan().IndexOfAny('(', '[', '\uFF08');
        string[] words = Phrases.WordsOf(bracket > 0 ? heading[..bracket] : heading);
        bool Counts(string word) =>
            !SmallWords.Contains(word) && !Currencies.IsCode(word) && !ListValues.SaysPercent(word);
        return string.Concat(words.Where(Counts));
    }
}
