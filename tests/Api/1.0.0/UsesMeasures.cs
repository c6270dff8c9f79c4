using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Axioms;
using PortfolioOpt.Measures.Estimates;
using PortfolioOpt.Measures.Gambles;

namespace Consumer;

internal static class UsesMeasures
{
    private static readonly Outcomes Bet = new([120, -100]);

    public static void Run(ScenarioSet scenarios)
    {
        Scenarios();
        Measures(scenarios);
        Distributions();
        Estimates(scenarios);
        Gambles();
    }

    private static void Scenarios()
    {
        var returns = new double[2, 2];
        returns[0, 0] = 0.1;
        returns[1, 1] = -0.02;
        ScenarioSet weighted = new(["A", "B"], returns, [0.25, 0.75], ["up", "down"]);
        ScenarioSet sample = new(assets: ["A", "B"], returns: returns, probabilities: default, labels: null);
        AssetVector weights = new(["B", "A"], [0.4, 0.6]);
        Print("mixes", weighted.OutcomesOf([0.6, 0.4]).Mean, sample.OutcomesOf(weights).Mean, weighted.LabelOf(1));
        Print("asset", sample.OutcomesOf(asset: 0).WorstLoss, sample.Means["A"], sample.Assets.Find("B", "here"));
        Print("aligned", weights.AlignTo(new(["A", "B"]), "weights", null).Values[0], weights.First().Key);

        CovarianceMatrix covariance = sample.Covariance().AlignTo(new(["B", "A"]), source: "covariance");
        Print("covariance", covariance[0, 1], covariance.Row(1)[1], covariance.VolatilityOf([0.5, 0.5]));
        Print("zero", new CovarianceMatrix(["A"], new double[1, 1]).Assets.Count);

        ReturnHistory history = new(["A"], [new[] { double.NaN, 0.1, 0.2 }], null);
        Print("history", history.Count, history.ReturnsOf(0)[1], ReturnHistory.Of(new(["A", "B"], returns)).Count);
        Print("sums", Independent.Sum(Bet, new([1, 2], default)).Mean, Independent.Sum([Bet, Bet]).WorstLoss);
        Print("logs", Outcomes.FromLogProbabilities([1, 2], [Math.Log(0.25), Math.Log(0.75)]).ProbabilityOf(1));
    }

    private static void Measures(ScenarioSet scenarios)
    {
        RiskMeasure[] measures =
        [
            new Volatility(),
            new ExpectedShortfall(),
            new ExpectedShortfall(alpha: 0.1) with
            { },
            new ValueAtRisk(0.1, default),
            new ValueAtRisk(quantile: QuantileConvention.Lower),
            new InterpolatedValueAtRisk(0.1, QuantileConvention.Excel),
            new TailConditionalExpectation(TailMeasure.DefaultAlpha),
            new FosterHart(),
            new AumannSerrano(),
            new Expectile(tau: Expectile.DefaultTau),
            new Entropic(theta: 2),
            new EntropicValueAtRisk(),
            new Semideviation(),
            new Semideviation(null),
            new Semideviation(default),
            new MeanAbsoluteDeviation(),
            new WorstCase(),
            new ConditionalDrawdown(0.2),
            new MaximumDrawdown(),
            new Spectral(aversion: 5),
            Spectral.Mix((0.1, 0.5), (0.2, 0.5)),
            Spectral.Mix([(Alpha: 0.1, Weight: 1)]),
            Spectral.From(level => 2 * (1 - level), name: "linear"),
            MeasureCatalog.Parse("es:0.025", default),
            new MeanLoss(),
            new NegatedMean(1) with
            {
                Scale = 2,
            },
            new ScaledWorstLoss(new ValueAtRisk(0.1)),
        ];
        foreach (RiskMeasure measure in measures)
        {
            Print(measure.Key, measure.Evaluate(scenarios.OutcomesOf(0)), measure == measures[1]);
        }

        RiskMeasure own = new NegatedMean(1);
        Distribution normal = Distribution.Normal(mean: 1, deviation: 2);
        Print("own", own.Title, own.Explain(Bet), own.Explain(normal), own.Evaluate(normal), own.WarnAbout(scenarios));
        Print("robust", new WorstExpectedLoss([0.5, 0.5], [0.2, 0.8]).Evaluate(outcomes: new([120, -100])));
        Print("accepted", Acceptance.Of(own, Bet).Cash, Acceptance.Of(own, position: normal, limit: 1).IsAcceptable);

        AxiomSearch search = new AxiomSearch { Trials = 20, Scenarios = null } with { Seed = 1 };
        AxiomResult result = search.Test(new WorstCase(), Axiom.Subadditivity, default);
        Print("axioms", result.Axiom, result.Counterexample?.Positions[0].Risk, search.Test(own)[0].Trials);

        try
        {
            throw new OwnInputException("own");
        }
        catch (InputException refusal)
        {
            Print("refusals", refusal.Message, new InputException("plain").Message);
        }
    }

    private static void Distributions()
    {
        Distribution[] distributions =
        [
            Distribution.Of(new([120, -100], [0.5, 0.5])),
            Distribution.Uniform(low: -100, high: 200).Plus(1).Times(2),
            Distribution.Beta(2, 3, low: -1),
            Distribution.Lognormal(0, 0.2, shift: -1),
            Distribution.StudentT(degreesOfFreedom: 5, scale: 2).AtLeast(-3),
            Distribution.Mixture((0.5, Distribution.Constant(1)), (0.5, Distribution.Normal(0, 1))),
        ];
        foreach (Distribution each in distributions)
        {
            Print("distribution", each.Mean, each.Quantile(0.1, default), each.ProbabilityAtMost(0), each.WorstLoss);
        }
    }

    private static void Estimates(ScenarioSet scenarios)
    {
        Shrunk<AssetVector> means = BayesStein.Shrink(scenarios);
        Shrunk<CovarianceMatrix> covariance = LedoitWolf.Shrink(scenarios: scenarios);
        Print("shrunk", means.Intensity, means.Estimate["A"], covariance.Target, covariance.Estimate[0, 1]);
        Print("half-life", HalfLife.EffectiveRows(HalfLife.Weigh(history: scenarios, rows: 20)));

        // Here only the parameter's type says what is made.
        var returns = new double[30, 2];
        for (int row = 0; row < 30; row++)
        {
            returns[row, 0] = 0.01 * Math.Sin(row);
            returns[row, 1] = 0.02 * Math.Cos(2 * row);
        }

        Print("Bayes-Stein", BayesStein.Shrink(new(["A", "B"], returns)).Intensity);
        Print("Ledoit-Wolf", LedoitWolf.Shrink(new(["A", "B"], returns)).Intensity);
        Print("weighed", HalfLife.Weigh(new(["A", "B"], returns), 10).ProbabilityOf(0));
    }

    private static void Gambles()
    {
        Distribution gamble = new TradingCosts(fixedCost: 1).ApplyTo(Distribution.Of(Bet));
        Riskiness riskiness = new FosterHart().Solve(gamble);
        Print("riskiness", riskiness.Value, riskiness.Case is RiskinessCase.Root);

        RepeatedPlayOptions play = new() { Paths = 10, Rounds = 20 };
        Print("shares", SimpleShares.Simulate(gamble, play with { Seed = 1 }, [1, 1.1], default).Levels[1].Q);
        Print("multiples", SimpleShares.Simulate(gamble, play, null).Levels.Count);
        Print("rule", AcceptOrReject.Simulate(gamble, null, new() { Paths = 10, Rounds = 20 }).WithRule.ShareRuined);
        Print("capital", CapitalRisk.Of(new([0.12, -0.1]), 100, horizon: 1, new ValueAtRisk()).FosterHart.Value);

        TreeNode win = new("win", "root", Payoff: 120);
        ScenarioTree tree = new(new TreeNode("root", null), win, win with { Name = "lose", Payoff = -100 });
        var (name, parent, _, payoff) = win;
        Print("tree", tree.Outcomes.Mean, tree.ConditionalGambles().Single().Node, name, parent, payoff);
    }
}
