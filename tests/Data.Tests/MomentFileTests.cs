namespace PortfolioOpt.Data.Tests;

/// <summary>Weights, means and covariances.</summary>
public class MomentFileTests
{
    [Theory]
    [InlineData("asset,weight|A,0.25|B,0.75")]
    [InlineData("A,0.25|B,0.75")]
    [InlineData("A 25%|B 75%")]
    [InlineData("A,25%|B,0.75")]
    [InlineData("\uFEFFMy fund||Titel;Gewicht|A;0,25|B;0,75|Summe;1,00||Stand heute")]
    [InlineData("# exported: today|Rows,2|Asset,Weight (%)|A,25|B,75|,100")]
    [InlineData("weight,sector,ticker,market value|0.25,x,A,250|0.75,y,B,750")]
    [InlineData(",0|A,0.25|B,0.75")]
    [InlineData(",asset,mean|0,A,0.25|1,B,0.75")]
    [InlineData("A,B|0.25,0.75")]
    [InlineData(",A,B|weight,0.25,0.75")]
    public void VectorsAreRead(string text) => Assert.Equal([new("A", 0.25), new("B", 0.75)], Vector(text));

    [Theory]
    [InlineData("asset,weight|A,0.25|B,|C,0.5", "line 3, column 2", "missing")]
    [InlineData("asset,weight|A,0.25|B,0.25|C", "line 4, column 2", "missing")]
    [InlineData("A,O.25|B,0.75", "line 1, column 2", "O.25")]
    [InlineData("A,NA|B,0.75", "line 1, column 2", "missing")]
    [InlineData("A,0.25|A,0.75", "line 2", "line 1")]
    [InlineData("asset,weight|A,0,25|B,0,75", "line 2, column 3")]
    [InlineData("A,0,25|B,0,75", "several columns")]
    [InlineData("A,25%|B,75", "line 2", "percent")]
    [InlineData("asset,weight %|A,0.25|B,0.75", "heading says percent")]
    [InlineData("0.25|0.75", "a name and a number")]
    [InlineData("asset,weight", "no rows of numbers")]
    public void BadVectorsAreRefused(string text, params string[] words) => Refused(() => Vector(text), words);

    [Fact]
    public void AFieldThatIsNotThereIsNeverPassedOverInSilence()
    {
        AssetVector With(string text, string field, List<string> notices = null) =>
            AssetVectorFile.Read("-", notices, Piped(Bytes(text), new() { Field = field }));
        const string Text = "asset,weight,target|A,0.5,0.25|B,0.5,0.75";
        Assert.Equal([new("A", 0.25), new("B", 0.75)], With(Text, "Target"));
        Refused(() => With(Text, "targte"), "line 1", "'targte'", "--field");
        List<string> notices = [];
        With("asset,weight|A,1", "target", notices);
        Mentions(Assert.Single(notices), "'target'", "the only one");
    }

    [Fact]
    public void ASheetWithOneRowOfNumbersIsNotPassedOverInSilence()
    {
        List<string> notices = [];
        byte[] book = Workbook(("New", "A,B|0.25,0.75"), ("Old", "A,0.5|B,0.5"));
        Assert.Equal([new("A", 0.5), new("B", 0.5)], AssetVectorFile.Read("-", notices, Piped(book)));
        Mentions(Assert.Single(notices), "sheet 'Old'", "'New'", "--sheet");
    }

    [Fact]
    public void NamesMayBeNumbersOrLookLikeTotals()
    {
        Assert.Equal(["7203", "6758"], Vector("7203,0.25|6758,0.75").Assets);
        Assert.Equal(["A", "NA", "TOTAL"], Vector("A,0.25|NA,0.5|TOTAL,0.25").Assets);
        List<string> notices = [];
        Assert.Equal(["A", "B"], Vector("A,0.25|B,0.75|Total,1", notices).Assets);
        Mentions(Assert.Single(notices), "line 3", "total");
    }

    [Theory]
    [InlineData("asset,A,B|A,0.04,0.01|B,0.01,0.09")]
    [InlineData(",A,B|B,0.01,0.09|A,0.04,0.01")]
    [InlineData("A,B|0.04,0.01|0.01,0.09")]
    [InlineData("A B|A 0.04 0.01|B 0.01 0.09")]
    [InlineData("Weekly||;A;B|A;0,04|B;0,01;0,09|Total;0,05;0,09")]
    [InlineData("A,B,asset,Remarks|0.04,0.01,A,ok|0.01,0.09,B,ok")]
    [InlineData(",7203,6758|6758,0.01,0.09|7203,0.04,0.01")]
    [InlineData(",0,1|0,0.04,0.01|1,0.01,0.09")]
    public void CovariancesAreRead(string text)
    {
        CovarianceMatrix matrix = Covariance(text);
        Assert.Equal([0.04, 0.01, 0.01, 0.09], [.. matrix.Row(0), .. matrix.Row(1)]);
    }

    [Theory]
    [InlineData(",AAA,BBB|AAA,0.04,0.01|BBX,0.01,0.09", "line 3, column 1", "Did you mean 'BBB'")]
    [InlineData(",A,B|A,0.04,0.01", "no row for 'B'")]
    [InlineData(",A,B|A,0.04,0.01|A,0.01,0.09", "line 3", "second row")]
    [InlineData(",A,B|A,0.04,|B,,0.09", "line 3, column 2", "missing")]
    [InlineData(",A,B|A,0.04,x|B,0.01,0.09", "line 2, column 3")]
    [InlineData(",A,B|A,0.04,0.03|B,0.01,0.09", "standard input", "symmetric")]
    [InlineData("0.04,0.01|0.01,0.09", "no names")]
    public void BadCovariancesAreRefused(string text, params string[] words) => Refused(() => Covariance(text), words);

    [Fact]
    public void ATreeMayBePastedWithItsCodeFence()
    {
        const string Text = "```csv|node,parent,probability,payoff|today,,,|up,today,0.5,120|down,today,0.5,-100|```";
        Close.To(10, ScenarioTreeFile.Read("-", null, Piped(Bytes(Text))).Outcomes.Mean, 1e-12);
    }

    [Fact]
    public void CorrelationsArePointedOut()
    {
        List<string> notices = [];
        Covariance(",A,B|A,1,0.3|B,0.3,1", notices);
        Mentions(Assert.Single(notices), "correlations");
    }

    private static AssetVector Vector(string text, List<string> notices = null) =>
        AssetVectorFile.Read("-", notices, Piped(Bytes(text)));

    private static CovarianceMatrix Covariance(string text, List<string> notices = null) =>
        CovarianceFile.Read("-", notices, Piped(Bytes(text)));
}
