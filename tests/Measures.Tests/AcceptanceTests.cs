namespace PortfolioOpt.Measures.Tests;

public class AcceptanceTests
{
    [Fact]
    public void CashEqualToTheRiskMakesAPositionAcceptable()
    {
        RiskMeasure[] measures = [new ExpectedShortfall(0.1), new ValueAtRisk(0.1), new Expectile(), new Entropic()];
        foreach (var x in Positions.Seeded(6, 30))
        {
            foreach (var measure in measures)
            {
                double cash = Acceptance.Of(measure, x).Cash;
                Assert.Equal(measure.Evaluate(x), cash);
                Assert.True(Acceptance.Of(measure, x.Map(v => v + cash)).IsAcceptable);
                Assert.False(Acceptance.Of(measure, x.Map(v => v + cash - 1e-9)).IsAcceptable);
            }
        }
    }

    [Fact]
    public void OtherMeasuresNeedOtherCash()
    {
        var gamble = new Outcomes([120, -100]);

        // {200, -20} has the riskiness 200 · 20 / 180.
        Assert.Equal(80, Acceptance.Of(new FosterHart(), gamble, limit: 4000.0 / 180).Cash, 1e-9);
        Assert.Equal(100, Acceptance.Of(new Semideviation(), gamble).Cash, 1e-12);
        Assert.Equal(100, Acceptance.Of(new FosterHart(), Distribution.Uniform(-100, 50)).Cash, 1e-12);
        Assert.Equal(double.PositiveInfinity, Acceptance.Of(new Volatility(), gamble).Cash);
        Assert.Equal(double.NegativeInfinity, Acceptance.Of(new Volatility(), gamble, limit: 200).Cash);
    }

    [Fact]
    public void ExpectedShortfallIsTheWorstExpectedLossOverItsTails()
    {
        // The worst two of five equally likely scenarios: every way to put half on each of two.
        var pairs =
            from i in Enumerable.Range(0, 5)
            from j in Enumerable.Range(0, i)
            select Enumerable.Range(0, 5).Select(s => s == i || s == j ? 0.5 : 0).ToArray();
        var measure = new WorstExpectedLoss(pairs);
        var x = new Outcomes([3, -8, 1, -2, 5]);

        Assert.Equal(x.Risk("es:0.4"), measure.Evaluate(x), 1e-14);
        Assert.Contains(
            "one outcome per scenario",
            Assert.Throws<InputException>(() => measure.Evaluate(new Outcomes([1, 2]))).Message
        );
        Assert.Contains(
            "vector 2: The probabilities sum to 0.9",
            Assert.Throws<InputException>(() => new WorstExpectedLoss([0.5, 0.5], [0.5, 0.4])).Message
        );
    }
}
