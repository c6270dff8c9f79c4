using PortfolioOpt.Analysis.Regulation;

namespace PortfolioOpt.Analysis.Tests;

public class RegulationTests
{
    [Theory]
    [InlineData(3, false)]
    [InlineData(3.5, false)]
    [InlineData(3, true)]
    public void TheBaselChargesAreNaturalRiskStatistics(double k, bool crashAtTheEnd)
    {
        double[] x = Market.Random(1, rows: 600).Columns[0];
        x.AsSpan(597).Fill(crashAtTheEnd ? -0.9 : 0);
        BaselCharges charges = BaselCharges.Of(new(x), 252, k, stressStart: 17);
        Outcomes[] days = [.. Enumerable.Range(0, 60).Select(age => new Outcomes(x.AsSpan(350 - age, 250)))];

        // The 1% VaR of 250 rows is the third worst loss.
        double[][] latest = [.. days.Select((_, age) => new[] { 0, 0, age == 0 ? Math.Sqrt(10) : 0 })];
        double[][] average = [.. days.Select(_ => new[] { 0, 0, Math.Sqrt(10) * k / 60 })];
        Close.To(new NaturalRiskStatistic(latest, average).Evaluate(days), charges.Charge, 1e-12);
        var both = new NaturalRiskStatistic(
            latest.Concat(latest),
            latest.Concat(average),
            average.Concat(latest),
            average.Concat(average)
        );
        Close.To(
            both.Evaluate([.. days, .. days.Select(_ => new Outcomes(x.AsSpan(17, 250)))]),
            charges.StressedCharge,
            1e-12
        );
        Assert.Equal(crashAtTheEnd, charges.Charge == charges.ValueAtRisk);

        double[] worst = [.. x[350..].Order()];
        Close.To(-Math.Sqrt(10) * (worst[..6].Sum() + (0.25 * worst[6])) / 6.25, charges.ExpectedShortfall, 1e-12);
    }

    [Fact]
    public void ANaturalRiskStatisticTakesItsLargestWeighting()
    {
        double[][] first =
        [
            [0.5, 0.5],
            [],
        ];
        double[][] second =
        [
            [0, 0.25],
            [0.75],
        ];
        Assert.Equal(
            3,
            new NaturalRiskStatistic(first, second).Evaluate(new Outcomes([1, -4, -2]), new Outcomes([-1, 5]))
        );
        Assert.Equal(
            6.5,
            new NaturalRiskStatistic(first, second).Evaluate(new Outcomes([1, -4, -2]), new Outcomes([5, -8]))
        );
        Assert.Throws<InputException>(() =>
            new NaturalRiskStatistic(first, second).Evaluate(new Outcomes([1]), new Outcomes([1]))
        );
        Assert.Throws<InputException>(() =>
            new NaturalRiskStatistic(
                first,
                [
                    [-1],
                    [],
                ]
            )
        );
    }

    [Fact]
    public void TheStressWindowIsFoundAsTheWorstYear()
    {
        double[] x = Market.Random(2, rows: 900).Columns[0];
        x[123] = -0.5;
        x[200] = -0.4;
        x[372] = -0.3;
        BaselCharges charges = BaselCharges.Of(new(x), 252);
        Assert.Equal(123, charges.StressStart);
        Close.To(0.3 * Math.Sqrt(10), charges.StressedValueAtRisk, 1e-12);
    }

    [Theory]
    [InlineData(0.039, true, true)]
    [InlineData(0.044, true, false)]
    [InlineData(0.045, false, false)]
    public void TheUcitsLimitsAreAFifthAndTwiceTheReference(double loss, bool absolute, bool relative)
    {
        static UcitsExposure With(double third) =>
            UcitsExposure.Of(new([-0.9, -0.2, -0.1, -third, .. new double[247]]), 252);
        UcitsExposure fund = With(loss);
        Close.To(loss * Math.Sqrt(20), fund.ValueAtRisk, 1e-12);
        Close.To((0.3 + (loss / 2)) / 2.5 * Math.Sqrt(20), fund.ExpectedShortfall, 1e-12);
        Assert.Equal((absolute, relative), (fund.MeetsAbsoluteLimit, fund.MeetsRelativeLimit(With(0.02))));
    }

    [Fact]
    public void RiskClassesMatchTheWorkedValues()
    {
        Distribution[] funds =
        [
            Distribution.Normal(0.12, 0.2),
            Distribution.Normal(0.06, 0.12),
            Distribution.Mixture((0.025, Distribution.Normal(-0.5, 0.05)), (0.975, Distribution.Normal(0.1, 0.05))),
            Distribution.Normal(0.12, 0.2).Plus(-0.03).AtLeast(0).Times(0.4),
        ];
        Assert.Equal(
            [(6, false), (5, false), (5, true), (4, false)],
            funds.Select(RiskClass.OfAnnual).Select(each => (each.Class, each.HidesTail))
        );

        RiskClass hidden = RiskClass.OfAnnual(Distribution.Of(new([-0.15, 0.05], [0.01, 0.99])));
        Assert.Equal((2, true), (hidden.Class, hidden.HidesTail));
        Close.To(0.15, hidden.ExpectedShortfall, 1e-12);
        double[] starts = [0.005, 0.02, 0.05, 0.1, 0.15, 0.25];
        Assert.Equal([2, 3, 4, 5, 6, 7], starts.Select(start => new RiskClass(start, 0, 0).Class));
        Assert.Equal([1, 2, 3, 4, 5, 6], starts.Select(start => new RiskClass(start - 1e-9, 0, 0).Class));

        double[] weeks = Market.Random(3, rows: 300).Columns[0];
        Close.To(Market.Volatility(weeks[40..]) * Math.Sqrt(52), RiskClass.Of(new(weeks), 52).AnnualVolatility, 1e-12);
    }

    [Fact]
    public void AShortHistoryOrTheWrongFrequencyIsRefusedWithTheRowsNeeded()
    {
        static void Refused(string words, Func<object> figure) =>
            Assert.Contains(words, Assert.Throws<InputException>(figure).Message);
        Refused("309 daily returns, and there are 308", () => BaselCharges.Of(new(new double[308]), 252));
        Refused("309 daily returns, and these data have 52", () => BaselCharges.Of(new(new double[400]), 52));
        Refused("250 returns, and from its start there are 249", () =>
            BaselCharges.Of(new(new double[400]), 252, stressStart: 151)
        );
        Refused("3 or more", () => BaselCharges.Of(new(new double[400]), 252, 2.9));
        Refused("250 daily returns, and there are 249", () => UcitsExposure.Of(new(new double[249]), 252));
        Refused("260 weekly returns, and there are 259", () => RiskClass.Of(new(new double[259]), 52));
        Refused("--frequency weekly", () => RiskClass.Of(new(new double[2000]), 252));
    }
}
