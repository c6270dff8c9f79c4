using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>What someone who adds a measure or a constraint could forget.</summary>
public class CatalogTests
{
    // One value other than the default for every setting.
    private static readonly Constraints AllSet = new()
    {
        MinWeight = 0.01,
        MaxWeight = 0.6,
        Rules = [LinearRule.Group("Pair", ["S1", "S2"], max: 0.7)],
        MaxLeverage = 1.5,
        MaxTurnover = 1.2,
        MaxAssets = 3,
        MinHolding = 0.02,
        RiskLimits = [new RiskLimit(new ExpectedShortfall(), 0.1)],
    };

    [Fact]
    public void EveryNamedMeasureButTceHasADescriptor()
    {
        var without = MeasureCatalog.Names.Where(name => ObjectiveCatalog.Find(MeasureCatalog.Parse(name)) is null);

        Assert.Equal(["tce"], without);
    }

    [Fact]
    public void EverySettingBecomesAConstraintThatCanPutItBack()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(seed: 0, assets: 3, count: 10))
        {
            Current = new AssetVector(["S1"], [1]),
        };

        Constraints rebuilt = ConstraintCatalog
            .Of(problem, AllSet)
            .Aggregate(Constraints.AllowShort, (settings, constraint) => constraint.AddTo(settings));

        foreach (var setting in typeof(Constraints).GetProperties().Where(property => property.CanWrite))
        {
            Assert.NotEqual(setting.GetValue(Constraints.AllowShort), setting.GetValue(AllSet));
            Assert.Equal(setting.GetValue(AllSet), setting.GetValue(rebuilt));
        }
    }
}
