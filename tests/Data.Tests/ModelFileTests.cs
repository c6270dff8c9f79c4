using System.Text;
using MathNet.Numerics.Statistics;
using PortfolioOpt.Data.Simulation;

namespace PortfolioOpt.Data.Tests;

/// <summary>
/// Models are written with <c>'</c> for a quotation mark. Tolerances on sampled figures are about four standard errors.
/// </summary>
public class ModelFileTests
{
    private const string A = "{'name':'A','type':'normal','mean':0,'deviation':0.1}";
    private const string B = "{'name':'B','type':'normal','mean':0,'deviation':0.1}";
    private const string C = "{'name':'C','type':'normal','mean':0,'deviation':0.1}";

    [Fact]
    public void TheFourAssetsHaveTheirWorkedRisks()
    {
        ScenarioSet drawn = ModelFile.Read(Sample("four-assets.json")).Draw(new() { Count = 400_000 });
        Assert.Equal(["Equity", "Bonds", "Hedge fund", "Protected fund"], drawn.Assets);
        double[] deviations = [0.2, 0.12, 0.106184, 0.058342];
        double[] shortfalls = [0.413043, 0.259826, 0.548293, 0];
        for (int j = 0; j < deviations.Length; j++)
        {
            Close.To(deviations[j], new Volatility().Evaluate(drawn.OutcomesOf(j)), 0.015);
            Close.To(shortfalls[j], new ExpectedShortfall(0.01).Evaluate(drawn.OutcomesOf(j)), 0.015);
        }

        Close.To(0.053093, drawn.Means["Protected fund"], 0, 0.0004);
    }

    [Fact]
    public void TwoBondsAreListedExactly()
    {
        ScenarioSet exact = ModelFile.Read(Sample("two-bonds.json")).Exact;
        Assert.Equal(4, exact.Count);
        Close.To(0.475, new ValueAtRisk(0.01).Evaluate(exact.OutcomesOf([0.5, 0.5])), 1e-12);
        Close.To(0.4775725, new ExpectedShortfall(0.01).Evaluate(exact.OutcomesOf([0.5, 0.5])), 1e-12);
    }

    [Fact]
    public void PayoffsFollowTheirUnderlying()
    {
        ScenarioSet exact = Parse(
            "{'name':'S','type':'discrete','outcomes':[-0.3,0,'20%'],'hidden':true},"
                + "{'name':'Call','type':'call','underlying':'S','strike':1.1,'premium':0.04},"
                + "{'name':'Put','type':'put','underlying':'S','strike':0.9,'premium':0.05},"
                + "{'name':'Fund','type':'protected','underlying':'S','participation':0.5,'floor':-0.1}"
        ).Exact;
        Same([-1, -1, 1.5], [.. exact.ReturnsOf(0)]);
        Same([3, -1, -1], [.. exact.ReturnsOf(1)]);
        Same([-0.1, 0, 0.1], [.. exact.ReturnsOf(2)]);
        Same([1.0 / 3, 1.0 / 3, 1.0 / 3], exact.Probabilities.ToArray());
    }

    [Theory]
    [InlineData("'type':'t','mean':0.01,'scale':0.1,'degreesOfFreedom':4", 0.01 - 0.2131847)]
    [InlineData("'type':'t','mean':0,'deviation':0.141421356,'degreesOfFreedom':4", -0.2131847)]
    [InlineData("'type':'lognormal','logMean':0.05,'logDeviation':0.2", -0.2434365)]
    [InlineData(
        "'type':'mixture','components':[{'probability':0.1,'type':'normal','mean':-0.9,'deviation':0.01},"
            + "{'probability':0.9,'type':'discrete','outcomes':[0.1]}]",
        -0.9
    )]
    public void AnAssetKeepsItsFivePercentPointWithOrWithoutCorrelation(string fields, double quantile)
    {
        foreach (string correlation in (string[])["", "{'between':['A','X'],'value':0.7}"])
        {
            ScenarioSet drawn = Parse($"{A},{{'name':'X',{fields}}}", correlation).Draw(new() { Count = 8000 });
            double[] returns = drawn.ReturnsOf(1).ToArray();
            Close.To(0.05, returns.Average(x => x <= quantile ? 1 : 0), 0, 0.01);
            Assert.Equal(correlation != "", Correlation.Pearson(drawn.ReturnsOf(0).ToArray(), returns) > 0.2);
        }
    }

    [Fact]
    public void CorrelatedBondsDefaultTogetherAsTheCopulaSays()
    {
        const string Bond = "'type':'bond','coupon':0.05,'defaultProbability':0.5,'recovery':0.4";
        ScenarioModel model = Parse(
            $"{{'name':'A',{Bond}}},{{'name':'B',{Bond}}}",
            "{'between':['A','B'],'value':0.5}"
        );
        Assert.Null(model.Exact);
        Mentions(string.Join(' ', model.Notices), "drawn", "copula");

        // Two normals are both negative with the probability 1/4 + asin(ρ) / 2π.
        double[] portfolio = model.Draw(new() { Count = 40_000 }).OutcomesOf([0.5, 0.5]).Values.ToArray();
        double bothDefault = portfolio.Average(x => Math.Abs(x + 0.6) < 1e-12 ? 1 : 0);
        Close.To(1.0 / 3, bothDefault, 0, 0.01);
    }

    [Fact]
    public void NormalAssetsHaveTheStatedCorrelations()
    {
        CovarianceMatrix covariance = Parse($"{A},{B},{C}", "{'between':['C','A'],'value':-0.6}")
            .Draw(new() { Count = 40_000 })
            .Covariance();
        Close.To(-0.006, covariance[0, 2], 0, 0.0003);
        Close.To(0, covariance[0, 1], 0, 0.0003);
    }

    [Fact]
    public void CommentsAndOtherEncodingsAreRead()
    {
        const string Text =
            "// a model\r\n{'version':1,'assets':[{'name':'Zürich','type':'discrete','outcomes':[0.1,],},]}";
        byte[] bytes = [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(Text.Replace('\'', '"'))];
        Assert.Equal(0.1, ModelFile.Read("-", Piped(bytes)).Exact.Means["Zürich"]);
    }

    [Theory]
    [InlineData(
        "{'name':'A','type':'normal','mean':0,'deviaton':0.1}",
        "",
        "asset 1 ('A'), field 'deviaton'|Did you mean 'deviation'"
    )]
    [InlineData("{'name':'A','type':'normal','mean':0}", "", "asset 1 ('A'), field 'deviation'|missing")]
    [InlineData("{'name':'A','type':'normal','mean':0,'deviation':20}", "", "field 'deviation'|0.2 is 20%")]
    [InlineData("{'name':'A','type':'normal','mean':'0,1','deviation':0.1}", "", "field 'mean'|not a number")]
    [InlineData("{'name':'A','type':'normal','mean':0,'mean':1,'deviation':0.1}", "", "field 'mean'|twice")]
    [InlineData("{'name':'A','type':'gauss'}", "", "field 'type'|normal, t,")]
    [InlineData(
        "{'name':'A','type':'t','mean':0,'deviation':0.1,'degreesOfFreedom':2}",
        "",
        "field 'deviation'|'scale'"
    )]
    [InlineData(
        "{'name':'A','type':'discrete','outcomes':[0,1],'probabilities':[0.5,0.4]}",
        "",
        "field 'probabilities'|sum to 0.9"
    )]
    [InlineData(
        "{'name':'A','type':'mixture','components':[{'probability':1,'type':'normal','mean':0}]}",
        "",
        "asset 1 ('A'), component 1, field 'deviation'"
    )]
    [InlineData(
        "{'name':'A','type':'call','underlying':'A','strike':1,'premium':0.1}",
        "",
        "field 'underlying'|no earlier asset"
    )]
    [InlineData(
        A + ",{'name':'P','type':'put','underlying':'A','strike':100,'premium':8}",
        "",
        "asset 2 ('P'), field 'strike'"
    )]
    [InlineData(A + "," + A, "", "asset 2 ('A'), field 'name'")]
    [InlineData(A + "," + B, "{'between':['A','BB'],'value':0.1}", "correlation 1, field 'between'|Did you mean 'B'")]
    [InlineData(
        A + "," + B + "," + C,
        "{'between':['A','B','C'],'value':-0.9}",
        "field 'correlations'|not positive semidefinite"
    )]
    [InlineData("{'name':'\\ud800'}", "", "Unicode")]
    [InlineData("{'name' 'A'}", "", "line 1, column|not JSON")]
    public void AnErrorNamesTheEntryAndTheField(string assets, string correlations, string words) =>
        Refused(() => Parse(assets, correlations), words.Split('|'));

    [Fact]
    public void ATypeMayBeInAnyCase() =>
        Assert.Equal(
            Parse(A).Draw(new() { Count = 10 }).ReturnsOf(0).ToArray(),
            Parse(A.Replace("normal", "Normal")).Draw(new() { Count = 10 }).ReturnsOf(0).ToArray()
        );

    [Fact]
    public void AnEmptyFileIsCalledSo() => Refused(() => ModelFile.Parse(" \n"), "empty");

    [Fact]
    public void TheVersionIsCheckedFirst()
    {
        Refused(() => ModelFile.Parse("{}"), "field 'version'", "missing");
        Refused(() => ModelFile.Parse("""{"version":2,"copula":"t"}"""), "reads version 1, not 2");
    }

    private static string Sample(string name) => Path.Combine(Repository.Root, "samples", name);

    private static ScenarioModel Parse(string assets, string correlations = "") =>
        ModelFile.Parse($"{{'version':1,'assets':[{assets}],'correlations':[{correlations}]}}".Replace('\'', '"'));
}
