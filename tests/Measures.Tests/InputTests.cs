namespace PortfolioOpt.Measures.Tests;

public class InputTests
{
    [Theory]
    [InlineData("MV", "volatility")]
    [InlineData("cvar", "es:0.05")]
    [InlineData("es:7%", "es:0.07")]
    [InlineData(" var : 0.01", "var:0.01")]
    public void TheCatalogReadsNamesAndParameters(string text, string key) =>
        Assert.Equal(key, MeasureCatalog.Parse(text).Key);

    [Theory]
    [InlineData("es:0.95", "use es:0.05")]
    [InlineData("var:0", "out of range")]
    [InlineData("es:five", "not a number")]
    [InlineData("fh:0.05", "no parameter")]
    [InlineData("volatilty", "'volatility'")]
    [InlineData("evar", "entropic-var")]
    public void TheCatalogRefusesWithTheWayOut(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => MeasureCatalog.Parse(text)).Message);

    [Fact]
    public void BadOutcomesAreRefused()
    {
        Assert.Contains("no outcomes", Assert.Throws<InputException>(() => new Outcomes([])).Message);
        Assert.Contains("Outcome 2", Assert.Throws<InputException>(() => new Outcomes([1, double.NaN])).Message);
        Assert.Contains("sum to 0.9", Assert.Throws<InputException>(() => new Outcomes([1, 2], [0.5, 0.4])).Message);
        Assert.Contains("scenario 1", Assert.Throws<InputException>(() => new Outcomes([1, 2], [-0.5, 1.5])).Message);

        double[,] returns =
        {
            { 0, double.NaN },
        };
        var refusal = Assert.Throws<InputException>(() => new ScenarioSet(["A", "B"], returns));
        Assert.Contains("'B' in scenario 1", refusal.Message);
    }

    [Fact]
    public void VectorsAreJoinedByName()
    {
        var assets = new AssetList(["Alpha", "Beta", "Gamma"]);

        Assert.Equal(
            [2, 3, 1],
            new AssetVector(["Gamma", "Alpha", "Beta"], [1, 2, 3]).AlignTo(assets, "means").Values.ToArray()
        );
        Assert.Equal([0, 1, 0], new AssetVector(["Beta"], [1]).AlignTo(assets, "weights", missing: 0).Values.ToArray());
        Assert.Contains(
            "Did you mean 'Gamma'",
            Assert.Throws<InputException>(() => new AssetVector(["gama"], [1]).AlignTo(assets, "means")).Message
        );
        Assert.Contains(
            "'Alpha', 'Gamma'",
            Assert.Throws<InputException>(() => new AssetVector(["Beta"], [1]).AlignTo(assets, "means")).Message
        );
    }
}
