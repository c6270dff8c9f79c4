using PortfolioOpt.Analysis.Regulation;

namespace PortfolioOpt.Analysis.Tests;

/// <summary>Which rows the regulators' figures count, and which year is stressed.</summary>
public class BusinessDayTests
{
    private static readonly double[] Trading = Market.Random(4, rows: 600).Columns[0];

    [Fact]
    public void WeekendsThatAreCarriedForwardChangeNoFigure()
    {
        var calendar = new Outcomes([.. Trading.Chunk(5).SelectMany(week => week.Append(0).Append(0))]);
        Close.To(
            -Math.Sqrt(20) * Trading[^250..].Order().ElementAt(2),
            UcitsExposure.Of(calendar, 365).ValueAtRisk,
            1e-12
        );

        // Row 12 is the second Saturday, so the stress year starts on the third Monday.
        BaselCharges expected = BaselCharges.Of(new(Trading), 252, stressStart: 10);
        BaselCharges actual = BaselCharges.Of(calendar, 365, stressStart: 12);
        Assert.Equal(expected.StressedCharge, actual.StressedCharge);
        Assert.Equal((14, 14), (actual.StressStart, actual.ShortfallStressStart));
    }

    [Fact]
    public void TheZerosOfAnIlliquidAssetAreBusinessDays()
    {
        double[] returns = [.. Trading.Select((value, t) => t % 3 == 0 ? value : 0)];
        double third = returns[^250..].Order().ElementAt(2);
        Close.To(-Math.Sqrt(20) * third, UcitsExposure.Of(new(returns), 365).ValueAtRisk, 1e-12);
    }

    [Fact]
    public void StressedShortfallHasItsOwnWorstYear()
    {
        // Three losses set the VaR, and one crash the ES.
        double[] returns = new double[900];
        returns.AsSpan(100, 3).Fill(-0.05);
        returns[800] = -0.4;
        BaselCharges charges = BaselCharges.Of(new(returns), 252);
        Close.To(0.05 * Math.Sqrt(10), charges.StressedValueAtRisk, 1e-12);
        Close.To(0.4 / 6.25 * Math.Sqrt(10), charges.StressedExpectedShortfall, 1e-12);
        Assert.Equal((0, 551), (charges.StressStart, charges.ShortfallStressStart));
    }
}
