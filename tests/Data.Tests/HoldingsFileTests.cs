namespace PortfolioOpt.Data.Tests;

/// <summary>Holdings as brokers and funds export them.</summary>
public class HoldingsFileTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Data.Tests", "Holdings");
    private static readonly AssetList Assets = new(["AAA", "BBB", "CCC"]);
    private static readonly HoldingsOptions Priced = new() { Prices = new(Assets, [50, 1000, 8]) };
    private static readonly HoldingsOptions Selling = Priced with { AllowsOthers = true };

    // Each is an account of 6,000 in AAA, 3,000 in BBB and 1,000 in cash.
    [Theory]
    [InlineData("percent-of-each-account", "'Current Value'")]
    [InlineData("table-per-account", "added up the several rows of 'AAA'")]
    [InlineData("positions-and-trades", "'VMFXX' as cash")]
    [InlineData("bare-percent-fund", "read as percent")]
    [InlineData("german-fund", "'Gewichtung (%)'")]
    [InlineData("local-and-base-value", "'Value in EUR'")]
    [InlineData("german-subtotals", "line 7 ('Summe Aktien')")]
    [InlineData("french-amounts", "'amount'")]
    [InlineData("french-percent", "'% du portefeuille'")]
    [InlineData("totals-above-sections", "'AAA US Equity' for 'AAA'")]
    [InlineData("unknown-headings", "'Oran'")]
    public void ExportsAreRead(string file, string note)
    {
        List<string> notices = [];
        Holds(HoldingsFile.Read(Export(file), Assets, notices), 0.6, 0.3, 0, cash: 0.1);
        Mentions(string.Join('\n', notices), note, "as cash, 10%");
    }

    [Fact]
    public void OnlyTheOpenPositionsOfAStatementAreRead()
    {
        List<string> notices = [];
        Holds(HoldingsFile.Read(Export("sectioned-statement"), Assets, notices), 2.0 / 3, 1.0 / 3, 0);
        Mentions(string.Join('\n', notices), "line 4: this cash stands apart");
    }

    [Theory]
    [InlineData("AAA,60|BBB,30|Cash,10|Total,100")]
    [InlineData("AAA,BBB,Cash|0.6,0.3,0.1")]
    [InlineData("AAA,$600|BBB,$300|USD,$100")]
    [InlineData("asset,shares|AAA,100|BBB,3|AAA,20|cash,1000")]
    [InlineData("Symbol,Market Value|Total,10000|AAA,6000|BBB,3000|Cash,1000|Total cash,1000")]
    [InlineData("Symbol,Value,% of Account|AAA,6000,66.67%|BBB,3000,33.33%|Pending Activity,1000,")]
    [InlineData("Symbol,Value,%|AAA,6000,12%|BBB,3000,-3%|Cash,1000,0%")]
    [InlineData("Symbol,Quantity,Value|AAA,120,6000|2020-01-02,100,5000|2021-01-04,20,1000|BBB,3,3000|Cash,,1000")]
    [InlineData("Name,Description,Weight|Alpha,AAA,0.6|Beta,BBB,0.3|Cash,,0.1")]
    public void ListsAreRead(string text) => Holds(Held(text, Priced), 0.6, 0.3, 0, cash: 0.1);

    [Theory]
    [InlineData("Symbol,Market Value|AAA,1300|BBB,(300)")]
    [InlineData("Symbol,Side,Market Value|AAA,Long,1300|BBB,Short,300")]
    [InlineData("Symbol,Quantity,Market Value|AAA,26,1300|BBB,-1,300")]
    [InlineData("Symbol,Market Value|Long positions|AAA,1300|Short positions|BBB,300")]
    [InlineData("asset,weight|AAA,130|BBB,-30")]
    public void ShortsAreNegative(string text) => Holds(Held(text), 1.3, -0.3, 0);

    [Theory]
    [InlineData("asset,weight|AAA,0.25|BBB,0.5")]
    [InlineData("asset,value|AAA,0.25|BBB,0.5")]
    [InlineData("Stock,Position|AAA,25%|BBB,50%")]
    [InlineData("AAA,0.25|BBB,0.5")]
    [InlineData(",0|AAA,0.25|BBB,0.5")]
    public void PlainWeightsStayAsTheyAreWithoutANote(string text)
    {
        List<string> notices = [];
        Holds(Held(text, notices: notices), 0.25, 0.5, 0);
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("Symbol,Weight|AAA,0.5|Oldco,0.3|Newco,0.2", "line 3", "'Oldco'", "'Newco'")]
    [InlineData("Symbol,Weight|AAA,0.5|Total Bond Market,0.5", "'Total Bond Market'")]
    [InlineData("Symbol,Weight|AAA,0.5|Cash Cows ETF,0.5", "'Cash Cows ETF'")]
    [InlineData("Symbol,Value,Type|AAA,50,Cash|ZZZ,500,Cash", "'ZZZ'")]
    [InlineData("Symbol,Weight|AAA,0.5|BBB,", "line 3", "missing")]
    [InlineData("Symbol,Weight|AAA,0.5|ZZZ,O.5", "line 3", "O.5")]
    [InlineData("Symbol,Quantity,Value|AAA,1,50|ZZZ,3,--", "line 3", "missing")]
    [InlineData("Symbol,Weight|AAA,0,5|BBB,0,5", "a number too many")]
    [InlineData("Symbol,Weight|AAA,50|BBB,20", "sum to 70", "'Weight (%)'")]
    [InlineData("Symbol,Weight|AAA,0.5|BBB,0.5|AAA,0.4|BBB,0.6", "line 4", "line 2")]
    [InlineData("Symbol,Current weight,Target weight|AAA,1,1", "'Target weight'", "--field")]
    [InlineData("Symbol,Currency,Value|AAA,USD,600|BBB,JPY,30000", "several currencies")]
    [InlineData("Symbol,Value|AAA,$600|BBB,\u00A3300", "several currencies")]
    [InlineData("Symbol,Market Value|AAA,500|BBB,-500", "row for the cash")]
    [InlineData("Symbol,Quantity|AAA,500", "no price of 'AAA'")]
    [InlineData("Symbol,Amount,Price|AAA,500,50", "shares or money")]
    [InlineData("Account,Symbol,% of Account|x,AAA,100%|y,BBB,100%", "each account")]
    [InlineData("Symbol,Transaction Type,Shares|AAA,Buy,500", "list of trades")]
    [InlineData("Symbol,Value|AAA,500|Symbol,Cost,Value|AAA,400,500", "both list 'AAA'")]
    [InlineData("{ \"AAA\": 1 }", "not a result of portopt")]
    public void DoubtfulFilesAreRefused(string text, params string[] words) => Refused(() => Held(text), words);

    [Fact]
    public void AssetsMayBeNamedLikeCashTotalsOrHeadings()
    {
        var assets = new AssetList(["Cash", "Total", "Value"]);
        Holds(Held("asset,weight|Cash,0.25|Value,0.25|Total,0.5", assets: assets), 0.25, 0.5, 0.25);
        Holds(Held(",Value,Cash|weight,0.75,0.25", assets: assets), 0.25, 0, 0.75);
    }

    [Fact]
    public void ATickerOnAnotherMarketIsAnotherAsset()
    {
        var assets = new AssetList(["BRK-B", "SAP.DE", "RIO.L"]);
        Holds(Held("BRK/B,0.5|SAP,0.3|RIO,0.2", assets: assets), 0.5, 0.3, 0.2);
        Refused(() => Held("RIO.AX,1", assets: assets), "'RIO.AX'");
    }

    [Fact]
    public void ATotalThatTheRowsMissIsPointedOut()
    {
        List<string> notices = [];
        Held("Symbol,Market Value|AAA,600|BBB,300|Account Total,1000", notices: notices);
        Mentions(string.Join('\n', notices), "the total is 1000", "add up to 900");
    }

    [Fact]
    public void OtherHoldingsKeepTheirShareOfTheCapital()
    {
        HoldingsData held = Held("Symbol,Shares,Price|AAA,12,1|Oldco,100,4", Selling);
        Holds(held, 0.6, 0, 0);
        Assert.Equal([new("Oldco", 0.4)], held.Others);

        List<string> notices = [];
        Assert.Null(Held("Symbol,Shares|AAA,12|Oldco,100", Selling, notices).Others);
        Mentions(notices[^1], "'Oldco'", "no price");
    }

    [Fact]
    public void ASlipIsNotSoldInSilence()
    {
        var assets = new AssetList(["Stocks", "Bonds", "XLK"]);
        Refused(() => Held("Stocks,0.5|Bnods,0.5", Selling, assets: assets), "Did you mean 'Bonds'");
        Assert.Single(Held("Stocks,0.5|Bnods,0.5|Bonds,0", Selling, assets: assets).Others);
        List<string> notices = [];
        Held("Stocks,0.5|XLF,0.5", Selling, notices, assets);
        Mentions(Assert.Single(notices), "'XLF'", "'XLK'");
    }

    [Fact]
    public void UnitsOfProfitsAreNotScaled()
    {
        HoldingsOptions options = new() { Reading = new() { Kind = DataKind.Pnl } };
        Holds(Held("asset,quantity|AAA,70|BBB,30", options), 70, 30, 0);
    }

    [Fact]
    public void ShuffledCellsGiveWeightsOrARefusal()
    {
        string[] exports = [.. Directory.GetFiles(Folder).Order(StringComparer.Ordinal).Select(File.ReadAllText)];
        int read = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            string export = exports[seed % exports.Length];
            char separator = export.Contains(';') ? ';' : ',';
            string[] cells = export.Split(separator);
            for (int change = 0; change < 4; change++)
            {
                cells[random.Next(cells.Length)] = cells[random.Next(cells.Length)];
            }

            Exception failure = Record.Exception(() => Held(string.Join(separator, cells), Selling));
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
            read += failure is null ? 1 : 0;
        }

        Assert.InRange(read, 30, 290);
    }

    private static string Export(string name) => Path.Combine(Folder, $"{name}.csv");

    private static HoldingsData Held(
        string text,
        HoldingsOptions options = null,
        List<string> notices = null,
        AssetList assets = null
    )
    {
        options ??= new();
        return HoldingsFile.Read(
            "-",
            assets ?? Assets,
            notices,
            options with
            {
                Reading = Piped(Bytes(text), options.Reading),
            }
        );
    }

    private static void Holds(HoldingsData held, double first, double second, double third, double cash = 0)
    {
        Close.To(first, held.Weights.Values[0], 1e-12);
        Close.To(second, held.Weights.Values[1], 1e-12);
        Close.To(third, held.Weights.Values[2], 1e-12);
        Close.To(cash, held.Cash, 1e-12);
    }
}
