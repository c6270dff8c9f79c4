using System.Text;

namespace PortfolioOpt.Data;

/// <summary>What a field of a quote is. Those up to <see cref="Return"/> are read, in this order of choice.</summary>
internal enum FieldRole
{
    /// <summary>A close that is adjusted for splits and dividends.</summary>
    Adjusted,

    /// <summary>CRSP's total return, which is better than the price beside it.</summary>
    HoldingReturn,
    Close,

    /// <summary>A last price or a fund's value per share, which serves where there is no close.</summary>
    Price,
    Return,
    Open,
    High,
    Low,
    Volume,

    /// <summary>A count or a sum of money, under a heading that no asset has, such as <c>Net Assets</c>.</summary>
    Size,

    /// <summary>The same under a heading that may also name an asset, such as <c>Shares</c>.</summary>
    SizeOrAsset,
    Other,
    None,
}

/// <summary>
/// The headings of the fields of a quote, with a line for each language or group of languages. They are written as
/// <see cref="Vocabulary.Key"/> gives them, and Latin letters without their accents.
/// </summary>
internal static class FieldWords
{
    private const string Accented = "àáâãäåąçćčèéêëęěğìíîïıİłñńòóôõöøřśşšùúûüůýźżž";
    private const string Unaccented = "aaaaaaaccceeeeeegiiiiiilnnoooooorsssuuuuuyzzz";

    // Within a role, an earlier word is preferred.
    private static readonly (FieldRole Role, string Words)[] Table =
    [
        (FieldRole.Adjusted, "adjclose adjustedclose closeadj adjusted adjcloseprice adjustedprice adjprice"),
        (FieldRole.Adjusted, "totreturnindexgrossdvds totreturnindexnetdvds totalreturnindex adjustednav adjnav"),
        (FieldRole.Adjusted, "adjustmentclose adjustedclosingprice closeadjusted"),
        (
            FieldRole.Adjusted,
            "fechamentoajustado cierreajustado clotureajustee coursdeclotureajuste chiusuraaggiustata"
        ),
        (FieldRole.Adjusted, "bereinigterschlusskurs berschluss adjschluss duzeltilmiskapanis"),
        (FieldRole.Adjusted, "复权收盘价 后复权收盘价 前复权收盘价 复权净值 复权单位净值 還原收盤價"),
        (FieldRole.Adjusted, "調整後終値 終値調整値 分配金再投資基準価額 수정종가 수정주가"),
        (FieldRole.HoldingReturn, "ret"),
        (FieldRole.Close, "pxlast close closelast closeprice closingprice"),
        (FieldRole.Close, "schlusskurs schluss slotkoers"),
        (FieldRole.Close, "cloture coursdecloture fermeture cierre preciodecierre chiusura prezzodichiusura"),
        (FieldRole.Close, "fechamento fecho precodefechamento"),
        (FieldRole.Close, "stangning stangningskurs slutkurs sluttkurs lukkekurs paatoskurssi"),
        (FieldRole.Close, "zamkniecie kurszamkniecia kapanis kapanisfiyati закрытие ценазакрытия"),
        (FieldRole.Close, "終値 收盘 收盘价 收盤 收盤價 收市 收市價 종가"),
        (FieldRole.Price, "lastprice last price prices prc navpershare navperunit netassetvaluepershare nav settle"),
        (FieldRole.Price, "netassetvalue unitprice"),
        (
            FieldRole.Price,
            "zuletzt kurs letzter anteilswert anteilspreis fondspreis preis rucknahmepreis laatste koers"
        ),
        (FieldRole.Price, "dernier cours prix valeurliquidative ultimo precio prezzo preco"),
        (FieldRole.Price, "valorliquidativo valorquota valordacota vlquota"),
        (FieldRole.Price, "senaste siste seneste viimeisin ostatnio cena simdi fiyat цена"),
        (FieldRole.Price, "单位净值 單位淨值 基準価額 기준가격"),
        (FieldRole.Return, "return returns totalreturn logreturn logreturns"),
        (FieldRole.Open, "open pxopen openprice openingprice"),
        (FieldRole.Open, "eroffnung eroffnungskurs erster opening openingskoers"),
        (FieldRole.Open, "ouv ouverture apertura abertura"),
        (FieldRole.Open, "oppning oppningskurs apning apningskurs abning abningskurs avaus avauskurssi"),
        (FieldRole.Open, "otwarcie kursotwarcia acilis откр открытие ценаоткрытия"),
        (FieldRole.Open, "始値 开盘 开盘价 開盤 開盤價 開市 시가"),
        (FieldRole.High, "high pxhigh highprice"),
        (FieldRole.High, "hoch tageshoch hochstkurs hoog hoogste"),
        (FieldRole.High, "plushaut haut maximo maxima massimo"),
        (FieldRole.High, "hogst hogsta hogstakurs hoy hoyeste hoj hojeste ylin"),
        (FieldRole.High, "najwyzszy kursmaksymalny yuksek enyuksek макс максимум"),
        (FieldRole.High, "高値 最高 最高价 最高價 高 고가"),
        (FieldRole.Low, "low pxlow lowprice"),
        (FieldRole.Low, "tief tagestief tiefstkurs laag laagste"),
        (FieldRole.Low, "plusbas minimo minima"),
        (FieldRole.Low, "lagst lagsta lagstakurs laveste alin"),
        (FieldRole.Low, "najnizszy kursminimalny dusuk endusuk мин минимум"),
        (FieldRole.Low, "安値 最低 最低价 最低價 低 저가"),
        (FieldRole.Volume, "volume pxvolume totalvolume tradingvolume volumen volumi volym volum vaihto"),
        (FieldRole.Volume, "wolumen hacim объем объём 出来高 成交量 交易量 成交股數 거래량"),
        (FieldRole.Size, "adjvolume tickvol tickvolume openint openinterest marketcap trades numberoftrades"),
        (FieldRole.Size, "aum tna totalassets assetsundermanagement numberofshares numberofunits shrout"),
        (FieldRole.Size, "dividendamount exdividend exdividends dividendpershare distributionpershare"),
        (FieldRole.Size, "umsatz ausschuttung omzet omsattning omsetning omsætning"),
        (FieldRole.Size, "actifnet encours nombredeparts patrimonio vlpatrimliq cotistas nrcotst"),
        (FieldRole.Size, "obrot оборот 売買代金 純資産 純資産総額 分配金 成交额 成交金额 成交金額 基金份额 거래대금"),
        (FieldRole.SizeOrAsset, "vol turnover shares units assets dividend dividends distribution distributions"),
        (FieldRole.SizeOrAsset, "capitalgains stucke anteile"),
        (FieldRole.Other, "change chg stocksplits splitcoefficient per time vwap bid ask pxbid pxask"),
        (FieldRole.Other, "adjopen adjhigh adjlow prevclose previousclose preclose pctchg pctchange changepercent"),
        (FieldRole.Other, "navchange dailychange marketprice premiumdiscount"),
        (FieldRole.Other, "veranderung ausgabepreis variation var variacao variacion variazione zmiana fark изм"),
        (FieldRole.Other, "前日比 涨跌 涨跌幅 涨跌额 振幅 换手率 前收盘 累计净值 日增长率 漲跌 대비 등락률 변동"),
    ];

    // These are tickers too, so they count only where the numbers are those of a quote.
    private static readonly (FieldRole Role, string Words)[] Abbreviations =
    [
        (FieldRole.Open, "o"),
        (FieldRole.High, "h hi max maks"),
        (FieldRole.Low, "l lo min bas lav"),
        (FieldRole.Close, "c slot slut son"),
        (FieldRole.Volume, "v vol"),
    ];

    // A heading that holds one of these is a size, whatever else it says.
    private static readonly string[] SizePhrases = (
        "sharesoutstanding unitsoutstanding outstandingshares outstandingunits sharesinissue unitsinissue "
        + "incirculation netassets fundaum totalaum fundsize distributionamount fondsvolumen fondsvermogen "
        + "umlaufendeanteile anteileimumlauf anzahlanteile anzahlderanteile patrimonioliquido"
    ).Split(' ');

    private static readonly Dictionary<string, (FieldRole Role, int Rank)> Fields = Index(Table);

    public static FieldRole RoleOf(string heading)
    {
        string key = Key(heading);
        if (Fields.TryGetValue(key, out (FieldRole Role, int Rank) field))
        {
            return field.Role;
        }

        return Array.Exists(SizePhrases, key.Contains) ? FieldRole.Size : FieldRole.None;
    }

    /// <summary>The role of a heading in a table that is known to be a quote, where <c>c</c> is the close.</summary>
    public static FieldRole RoleInQuote(string heading)
    {
        string key = Key(heading);
        return Abbreviations
            .Where(row => row.Words.Split(' ').Contains(key))
            .Select(row => row.Role)
            .FirstOrDefault(RoleOf(heading));
    }

    public static bool IsSize(FieldRole role) => role is FieldRole.Volume or FieldRole.Size or FieldRole.SizeOrAsset;

    /// <summary>How well a field suits as an asset's value: 0 is best, and -1 is not at all.</summary>
    public static int RankOf(string heading) =>
        Fields.TryGetValue(Key(heading), out (FieldRole Role, int Rank) field) && field.Role <= FieldRole.Return
            ? field.Rank
            : -1;

    private static string Key(string heading)
    {
        static char WithoutAccent(char letter) => Accented.IndexOf(letter) is >= 0 and int at ? Unaccented[at] : letter;
        string key = Vocabulary.Key(heading);
        return Ascii.IsValid(key) ? key : string.Concat(key.Select(WithoutAccent));
    }

    private static Dictionary<string, (FieldRole Role, int Rank)> Index((FieldRole Role, string Words)[] table)
    {
        Dictionary<string, (FieldRole Role, int Rank)> fields = [];
        foreach ((FieldRole role, string words) in table)
        {
            foreach (string word in words.Split(' '))
            {
                fields.Add(word, (role, fields.Count));
            }
        }

        return fields;
    }
}
