using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>
/// Turns a seed into a case, without calling an engine. Any change here, or a new measure in the catalogue, changes
/// what a seed means: keep a case with <see cref="CaseFile"/>.
/// </summary>
internal sealed class Generator(int seed)
{
    /// <summary>
    /// From this seed on, cases have thousands of scenarios or up to a hundred assets, and an objective of a tuned
    /// engine.
    /// </summary>
    private const int FirstLarge = 1_000_000;

    // The size of a return in the plain shape. Costs, forecasts and parameters are scaled to the returns by it.
    private const double PlainReturnScale = 0.03;

    private readonly Random random = new(unchecked((int)(seed * 2_654_435_761L % int.MaxValue)));

    private bool IsLarge => seed >= FirstLarge;

    public Case Draw()
    {
        bool limitsHoldings = !IsLarge && random.OneIn(7);
        bool limitsRisk = !IsLarge && random.OneIn(6);
        Case drawn = Market(limitsHoldings, limitsRisk);
        double unit = new Evaluator(drawn).ReturnScale / PlainReturnScale;
        var measures = new RandomMeasures(random, unit);
        drawn = drawn with { Objective = IsLarge ? measures.Tuned() : measures.Objective() };
        drawn = WithForecasts(drawn, unit);
        drawn = WithCovarianceOrBenchmark(drawn, unit);
        drawn = drawn with { Limits = LinearLimits(drawn.Assets) };
        if (random.OneIn(4))
        {
            drawn = WithTrading(drawn, unit);
        }

        if (limitsHoldings)
        {
            drawn = drawn with { Limits = WithHoldings(drawn.Limits, drawn.AssetCount) };
        }

        drawn = drawn with { Options = Options(drawn.IsConvex, isNested: limitsHoldings || limitsRisk) };

        using var region = new Polytope(drawn);
        double[] inside = InnerPoint(region, drawn.AssetCount);
        if (limitsRisk)
        {
            drawn = WithRiskLimits(drawn, measures, inside);
        }

        return WithQuestion(drawn, region, inside);
    }

    private Case Market(bool limitsHoldings, bool limitsRisk)
    {
        if (IsLarge)
        {
            return random.OneIn(3) ? Markets.Draw(random, int.MaxValue, size: 8) : Markets.Draw(random, 8, size: 50);
        }

        // Searches inside searches are slow, and the judge tries every set of holdings, so these have fewer assets.
        int mostAssets = (limitsHoldings, limitsRisk) switch
        {
            (true, true) => 4,
            (false, false) => int.MaxValue,
            _ => 6,
        };
        return Markets.Draw(random, mostAssets, size: 1);
    }

    private Case WithForecasts(Case drawn, double unit)
    {
        double Forecast() => Math.Round(0.01 * (random.NextDouble() - 0.2), 3) * unit;
        return random.OneIn(10) ? drawn with { GivenMeans = [.. drawn.Assets.Select(_ => Forecast())] } : drawn;
    }

    private Case WithCovarianceOrBenchmark(Case drawn, double unit)
    {
        if (drawn.Objective is Volatility && random.OneIn(4))
        {
            return drawn with { CovarianceError = random.OneOf(0, 0, 1e-15, 1e-15, 0.5) };
        }

        if (!random.OneIn(8))
        {
            return drawn;
        }

        double[] firstAsset = drawn.Returns[0];
        double[] equalWeights = [.. firstAsset.Select((_, s) => drawn.Returns.Average(column => column[s]))];
        double[] unrelated = Markets.Scaled(RandomProblem.Returns(random, 1, drawn.ScenarioCount), unit / 2)[0];
        return drawn with { Benchmark = random.OneOf(firstAsset, equalWeights, unrelated) };
    }

    // Feasible bounds and rules. Now and then they are made to clash, to leave no room, or to name an unknown asset.
    private Constraints LinearLimits(AssetList assets)
    {
        int n = assets.Count;
        Constraints feasible = RandomProblem.Constraints(random, assets);
        Constraints With(params LinearRule[] rules) => feasible with { Rules = [.. feasible.Rules, .. rules] };
        string[] half = [.. assets.Take((n + 1) / 2)];
        Constraints limits = random.Next(60) switch
        {
            0 => feasible with { MaxWeight = 0.99 / n },
            1 => With(LinearRule.Group("Half", half, min: 0.7), LinearRule.Group("Same half", half, max: 0.6)),
            2 => With(LinearRule.Group("Half", half, max: 0.3), LinearRule.Bound(half[0], min: 0.4)),
            3 => With(LinearRule.Bound(half[0], 1.0 / n, 1.0 / n), LinearRule.Group("All", assets, max: 1)),
            4 when random.OneIn(3) => feasible with { Rules = [LinearRule.Bound("Unknown", max: 0.5)] },
            _ => feasible,
        };
        return random.OneIn(6) ? limits with { MaxLeverage = random.OneOf(1, 1.3, 1.6, 3) } : limits;
    }

    // Current weights, which need not sum to 1, with costs and a limit on turnover.
    private Case WithTrading(Case drawn, double unit)
    {
        int n = drawn.AssetCount;
        double[] sizes = [.. drawn.Assets.Select(_ => random.Next(3) * (random.NextDouble() - 0.1))];
        bool isFullyInvested = sizes.Sum() > 0.2 && !random.OneIn(3);
        double[] current = isFullyInvested ? RandomProblem.Normalised(sizes) : [.. sizes.Select(size => size / n)];
        double costRate = random.OneOf(0, 0.002, 0.002) * random.NextDouble() * unit;
        double toEqual = current.Sum(weight => Math.Abs(weight - (1.0 / n)));
        double maxTurnover = random.OneIn(3) ? double.PositiveInfinity : toEqual * random.OneOf(0.5, 1, 1, 1.2, 2);
        return drawn with
        {
            Current = current,
            CostRate = costRate,
            Limits = drawn.Limits with { MaxTurnover = maxTurnover },
        };
    }

    private Constraints WithHoldings(Constraints limits, int assetCount) =>
        random.Next(3) switch
        {
            0 => limits with { MaxAssets = random.Next(1, assetCount + 1) },
            1 => limits with { MinHolding = random.OneOf(0.05, 0.15, 0.25) },
            _ => limits with
            {
                MaxAssets = random.Next(2, assetCount + 2),
                MinHolding = random.OneOf(0.05, 0.15, 0.25),
            },
        };

    // Under limits on holdings or risk an engine runs inside a search, where the reference engine is slow.
    private SolveOptions Options(bool isConvex, bool isNested) =>
        new()
        {
            Exact = !isConvex && random.OneIn(4),
            TimeLimit = TimeSpan.FromSeconds(1),
            UseReferenceEngine = isNested ? seed % 16 == 0 : !IsLarge && random.OneIn(10),
            Seed = seed,
        };

    // The mean of four random corners, or equal weights where the constraints clash.
    private double[] InnerPoint(Polytope region, int assetCount)
    {
        double[][] corners = [.. Enumerable.Range(0, 4).Select(_ => region.RandomCorner(random)).OfType<double[]>()];
        return corners.Length == 0
            ? [.. Enumerable.Repeat(1.0 / assetCount, assetCount)]
            : [.. Enumerable.Range(0, assetCount).Select(j => corners.Average(corner => corner[j]))];
    }

    private Case WithRiskLimits(Case drawn, RandomMeasures measures, double[] inside)
    {
        RiskMeasure Limited() => drawn.CovarianceError is null ? measures.Limited() : new Volatility();
        RiskMeasure[] limited = random.OneIn(5) ? [Limited(), Limited()] : [Limited()];
        RiskLimit[] limits = [.. limited.Select(measure => new RiskLimit(measure, RiskLevel(drawn, measure, inside)))];
        return drawn with { Limits = drawn.Limits with { RiskLimits = limits } };
    }

    // Near the risk of a portfolio that meets the linear constraints, and now and then far below it.
    private double RiskLevel(Case drawn, RiskMeasure measure, double[] inside)
    {
        var evaluator = new Evaluator(drawn);
        double risk = evaluator.Risk(measure, inside);
        return double.IsFinite(risk)
            ? risk + (random.OneOf(-0.7, -0.1, 0, 0, 0.1, 0.3) * Math.Abs(risk))
            : 10 * evaluator.ReturnScale;
    }

    private Case WithQuestion(Case drawn, Polytope region, double[] inside)
    {
        var evaluator = new Evaluator(drawn);
        double scale = evaluator.MeanScale;
        double middle = evaluator.Mean(inside);
        double high = region.ExtremeMean(1) is { } top ? evaluator.Mean(top) : middle + scale;
        double low = region.ExtremeMean(-1) is { } bottom ? evaluator.Mean(bottom) : middle - scale;
        double Mean()
        {
            double beyond = high + (0.01 * scale);
            double inUpperPart = double.Lerp(middle, high, random.NextDouble());
            double anywhere = double.Lerp(low, high, random.NextDouble());
            return random.OneOf(high, high, low, beyond, middle, inUpperPart, anywhere);
        }

        Case Ask(Question question, double parameter) => drawn with { Question = question, Parameter = parameter };

        // An exact mean with costs is refused, so it is rarely asked for.
        bool mayBeExact = drawn.CostRate == 0 || random.OneIn(10);
        return random.Next(20) switch
        {
            < 3 => drawn,
            < 6 => drawn.At(ReturnTarget.AtLeast(Mean())),
            < 8 => drawn.At(mayBeExact ? ReturnTarget.Exactly(Mean()) : ReturnTarget.AtLeast(Mean())),
            < 10 => drawn with
            {
                Question = Question.Targets,
                Targets = ReturnTarget.Range(low, high, 4, exact: mayBeExact && random.OneIn(2)),
            },
            < 12 when drawn.HasCorners => drawn with { Question = Question.Corners },
            < 17 => Ask(Question.Frontier, random.Next(2, 7)),
            17 => Ask(Question.MostReturn, RiskLevel(drawn, drawn.Objective, inside)),
            18 => Ask(Question.BestRatio, random.OneOf(0, 0, middle / 2, middle, high + scale)),
            _ => Ask(Question.Utility, random.OneOf(0, 0.03, 0.3, 3)),
        };
    }
}
