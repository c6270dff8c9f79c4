using System.Text;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Side files in the encodings, letter case and Unicode forms that price files come in.</summary>
public class SpellingTests : FileTests
{
    private const string Composed = "Société";
    private const string Decomposed = "Socie\u0301te\u0301";

    [Theory]
    [InlineData("windows-1252", "SOCIÉTÉ")]
    [InlineData("utf-16", Decomposed)]
    [InlineData("utf-16BE", Composed)]
    [InlineData("utf-8", "socie\u0301te\u0301")]
    public void ARuleHoldsInAnyEncodingAndSpelling(string encoding, string name)
    {
        string rules = WriteIn(encoding, $"{name};=;0,125\r\n");

        Assert.Equal(0.125, WeightOf(Composed, $"optimize {History(Decomposed)} --constraints {rules}"), 1e-12);
    }

    [Theory]
    [InlineData("shift_jis")]
    [InlineData("constraints=shift_jis")]
    public void AStatedEncodingReachesTheConstraints(string flag)
    {
        string history = Write("returns.csv", "\uFEFF" + File.ReadAllText(History("トヨタ")));
        string rules = WriteIn("shift_jis", "トヨタ = 20%\n");

        Assert.Equal(0.2, WeightOf("トヨタ", $"optimize {history} --constraints {rules} --encoding {flag}"), 1e-12);
    }

    [Fact]
    public void RulesMayStandInASheet()
    {
        string rules = Workbook(("Rules", "group Pair =,a2,a3\n\nPair,=,0.5\nA3 = 0.2"));

        Assert.Equal(0.3, WeightOf("A2", $"optimize {History(Composed)} --constraints {rules}"), 1e-12);
    }

    [Fact]
    public void NoSheetOfRulesIsPassedOverInSilence()
    {
        string rules = Workbook(("Blank", ""), ("Caps", "A2 = 0.3"), ("Floors", "A3 = 0.2"));
        string[] run = ["optimize", History(Composed), "--risk", "es", "--constraints", rules];

        Portopt.Run(run).Fails(2, "the sheet is empty", "--sheet constraints=NAME");
        Assert.Equal(0.2, WeightOf("A3", $"{run} --sheet constraints=Floors"), 1e-12);
    }

    [Fact]
    public void FilesInTwoFormsJoinIntoOneAsset()
    {
        string early = Write("early.csv", $"Date,{Decomposed}\n2024-01-02,100\n2024-01-03,101\n");
        string late = Write("late.csv", $"Date,{Composed}\n2024-01-04,99\n2024-01-05,102\n");

        JsonElement result = Portopt.RunJson($"inspect {early} {late} --assets {Decomposed}");

        Assert.Equal([Composed], result.Strings("assets"));
        Assert.Equal(3, result.Number("scenarios"));
    }

    [Fact]
    public void ALongTableMayChangeTheWidthOfATicker()
    {
        string[] rows = ["2024-01-02,NTT,100", "2024-01-03,ＮＴＴ,101", "2024-01-04,NTT,99", "2024-01-05,ＮＴＴ,102"];

        JsonElement result = Portopt.RunJson(
            $"inspect {Write("long.csv", $"date,ticker,close\n{string.Join('\n', rows)}")}"
        );

        Assert.Equal(["NTT"], result.Strings("assets"));
        Assert.Equal(3, result.Number("scenarios"));
    }

    [Fact]
    public void ATreeMayNameAParentInAnotherCase()
    {
        string tree = Write(
            "tree.csv",
            "node,parent,probability,payoff\nToday,,,\nup,TODAY,0.5,120\ndown,today,0.5,-100\n"
        );

        Assert.Equal(600, Portopt.RunJson($"gamble --tree {tree} --risk fh").Number("measures", "fh"), 1e-6);
    }

    [Fact]
    public void ABookMayBeFencedAndNameItsFactorInAnotherCase()
    {
        const string Book = """
            ```json
            { "version": 1, "horizonDays": 10, "daysPerYear": 252,
              "factors": [{ "name": "Société", "spot": 50, "volatility": 0.2 }],
              "positions": [{ "name": "Held", "type": "stock", "factor": "FACTOR", "quantity": 100 }] }
            ```
            """;
        string[] RisksWith(string factor) =>
            Portopt.Run($"positions {Write("book.json", Book.Replace("FACTOR", factor))} --method delta-normal").Lines;

        Assert.Equal(RisksWith(Composed), RisksWith(Decomposed.ToUpperInvariant()));
    }

    [Fact]
    public void ANumberInQuotesIsReadUnlessItMayHoldAMarkForThousands()
    {
        static Portopt WithSpot(string spot) =>
            Portopt.Pipe(
                $$"""
                { "version": "1", "horizonDays": 10, "daysPerYear": 252,
                  "factors": [{ "name": "A", "spot": {{spot}}, "volatility": "0.125" }],
                  "positions": [{ "name": "Held", "type": "stock", "factor": "A", "quantity": 100 }] }
                """,
                $"positions - --method delta-normal"
            );

        Assert.Equal(WithSpot("1.25").Lines, WithSpot("\"1.25\"").Lines);
        WithSpot("\"1.250\"").Fails(2, "'spot'", "without quotes");
    }

    private static double WeightOf(string asset, CommandText line) =>
        Portopt.RunJson(line).Items("portfolios")[0].Number("weights", asset);

    private string History(string firstAsset) => Write("returns.csv", Market.Random(1).Csv().Replace("A1", firstAsset));

    private string WriteIn(string encoding, string text)
    {
        Encoding written = CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        File.WriteAllBytes(PathOf("rules.txt"), written.GetBytes(text));
        return PathOf("rules.txt");
    }
}
