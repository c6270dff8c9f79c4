using PortfolioOpt.Measures.Axioms;
using static PortfolioOpt.Measures.Axioms.Axiom;

namespace PortfolioOpt.Measures.Tests;

public class AxiomTests
{
    [Theory]
    [InlineData("es", ConvexLevelSets)]
    [InlineData("expectile", ComonotonicAdditivity)]
    [InlineData("var", Subadditivity, Relevance)]
    [InlineData("tce", Monotonicity, Subadditivity, ComonotonicAdditivity, ConvexLevelSets)]
    [InlineData("volatility", Monotonicity, TranslationInvariance, Relevance, ComonotonicAdditivity, ConvexLevelSets)]
    [InlineData("mad", Monotonicity, TranslationInvariance, Relevance, ComonotonicAdditivity, ConvexLevelSets)]
    [InlineData("fh", TranslationInvariance, ComonotonicAdditivity)]
    [InlineData("aumann-serrano", TranslationInvariance, ComonotonicAdditivity)]
    [InlineData("semideviation", TranslationInvariance, ComonotonicAdditivity)]
    [InlineData("lpm", TranslationInvariance, ComonotonicAdditivity)]
    [InlineData("entropic", PositiveHomogeneity, Subadditivity, ComonotonicAdditivity)]
    [InlineData("entropic-var", ComonotonicAdditivity, ConvexLevelSets)]
    [InlineData("spectral", ConvexLevelSets)]
    [InlineData("worst")]
    public void TheSearchFindsWhatTheoryPredictsAndNothingElse(string name, params Axiom[] broken)
    {
        var results = new AxiomSearch { Trials = 500 }.Test(MeasureCatalog.Parse(name));

        Assert.Equal(broken, results.Where(result => result.Counterexample is not null).Select(result => result.Axiom));
        Assert.All(results.Where(result => result.Counterexample is null), result =>
            Assert.InRange(result.Trials, 100, 500)
        );
    }

    [Theory]
    [InlineData("var:0.5")]
    [InlineData("var:0.01")]
    [InlineData("var:1e-7")]
    [InlineData("tce:0.05")]
    public void ACounterexampleToSubadditivityIsSmallAndTrueForEverySeed(string name)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var found = new AxiomSearch { Seed = seed }
                .Test(MeasureCatalog.Parse(name), Subadditivity)
                .Counterexample;
            var x = found.Positions[0].Outcomes;
            var y = found.Positions[1].Outcomes;
            var sum = found.Positions[2].Outcomes;

            Assert.InRange(x.Count, 2, 5);
            Assert.Equal(x.Values.ToArray().Zip(y.Values.ToArray(), (a, b) => a + b), sum.Values.ToArray());
            Assert.True(Retyped(sum).Risk(name) > Retyped(x).Risk(name) + Retyped(y).Risk(name));
        }
    }

    [Fact]
    public void TheCoinTossIsTheMixtureOfTwoPositionsOfEqualRisk()
    {
        var found = new AxiomSearch().Test(new ExpectedShortfall(), ConvexLevelSets).Counterexample;
        var x = Retyped(found.Positions[0].Outcomes);
        var y = Retyped(found.Positions[1].Outcomes);
        double mixed = Distribution.Mixture((0.5, Distribution.Of(x)), (0.5, Distribution.Of(y))).Risk("es");

        Assert.Equal(x.Risk("es"), y.Risk("es"), 1e-12);
        Assert.Equal(found.Positions[2].Risk, mixed, 1e-12);
        Assert.NotEqual(x.Risk("es"), mixed, 1e-6);
    }

    [Fact]
    public void AUsersOwnMeasuresAreTested()
    {
        var search = new AxiomSearch { Trials = 1500 };
        Axiom[] coherence = [Monotonicity, TranslationInvariance, PositiveHomogeneity, Subadditivity];
        Axiom[] Broken(RiskMeasure measure) =>
            [.. coherence.Where(axiom => search.Test(measure, axiom).Counterexample is not null)];
        static double FirstPercentileLoss(Outcomes x) =>
            x.IsSample
                ? -x.Values.ToArray().Order().ElementAt(x.Count / 100)
                : throw new InputException("Samples only.");

        Assert.Equal([Monotonicity], Broken(new Own(x => new Volatility().Evaluate(x) - x.Mean)));
        Assert.Equal([Subadditivity], Broken(new Own(FirstPercentileLoss)));
        Assert.Throws<ArithmeticException>(() => Broken(new Own(x => Math.Sqrt(x.Mean))));
    }

    [Fact]
    public void AMeasureOfAFixedNumberOfScenariosIsCoherentAndItsUntestedAxiomShowsNoTrials()
    {
        var measure = new WorstExpectedLoss([0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.4], [0.4, 0.3, 0.3, 0, 0, 0, 0]);
        var results = new AxiomSearch { Trials = 300, Scenarios = 7 }.Test(measure);

        Assert.All(results.Take(4), result => Assert.Equal(new AxiomResult(result.Axiom, 300, null), result));
        Assert.Equal(new AxiomResult(ConvexLevelSets, 0, null), results[^1]);
    }

    [Theory]
    [InlineData("cdar")]
    [InlineData("max-drawdown")]
    public void ACoinTossIsNotTriedOnAMeasureOfPaths(string name) =>
        Assert.Equal(
            new AxiomResult(ConvexLevelSets, 0, null),
            new AxiomSearch().Test(MeasureCatalog.Parse(name), ConvexLevelSets)
        );

    private static Outcomes Retyped(Outcomes outcomes) => new(outcomes.Values, outcomes.Probabilities);

    private sealed record Own(Func<Outcomes, double> Formula) : RiskMeasure
    {
        public override string Key => "own";

        public override double Evaluate(Outcomes outcomes) => Formula(outcomes);
    }
}
