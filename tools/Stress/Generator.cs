using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>
/// Turns a seed into a case. It calls no engine, so a seed names the same case whatever the library does.
/// </summary>
internal sealed class Generator(int seed)
{
    /// <summary>
    /// From this seed on, cases have thousands of scenarios or up to a hundred assets, and an objective of a tuned
    /// engine.
    /// </summary>
    public const int FirstLarge = 1_000_000;

    private readonly Random random = new(unchecked((int)(seed * 2_654_435_761L % int.MaxValue)));

    public Case Draw()
    {
        // Searches inside searches are slow, and the judge tries every set of holdings, so these have fewer assets.
        bool isLarge = seed >= FirstLarge;
        (bool holdings, bool capped) = isLarge ? (false, false) : (OneIn(7), OneIn(6));
        Case drawn =
            !isLarge
                ? Markets.Draw(
                    random,
                    holdings && capped ? 4
                        : holdings || capped ? 6
                        : int.MaxValue,
                    size: 1
                )
            : OneIn(3) ? Markets.Draw(random, int.MaxValue, size: 8)
            : Markets.Draw(random, 8, size: 50);
        double unit = new Books(drawn).ReturnScale / 0.03;
        RiskMeasure objective =
            isLarge ? Tuned()
            : OneIn(100) ? new TailConditionalExpectation()
            : OneIn(9) ? Quantile()
            : Convex(unit);
        drawn = WithMandate(WithInputs(drawn with { Objective = objective }, unit), unit);
        drawn = holdings ? WithHoldings(drawn) : drawn;
        drawn = drawn with
        {
            Options = new()
            {
                Exact = !drawn.IsConvex && OneIn(4),
                TimeLimit = TimeSpan.FromSeconds(1),
                UseReferenceEngine = holdings || capped ? seed % 16 == 0 : !isLarge && OneIn(10),
                Seed = seed,
            },
        };

        using var region = new Polytope(drawn);
        double[][] corners = [.. Enumerable.Range(0, 4).Select(_ => region.RandomCorner(random)).OfType<double[]>()];
        double[] inside =
        [
            .. drawn.Assets.Select(
                (_, j) => corners.Length == 0 ? 1.0 / drawn.Count : corners.Average(corner => corner[j])
            ),
        ];
        if (capped)
        {
            RiskMeasure[] measures =
            [
                .. Enumerable
                    .Range(0, OneIn(5) ? 2 : 1)
                    .Select(_ =>
                        drawn.CovarianceError is not null ? new Volatility()
                        : OneIn(40) ? Quantile()
                        : Convex(unit)
                    ),
            ];
            drawn = drawn with
            {
                Limits = drawn.Limits with
                {
                    RiskLimits = [.. measures.Select(measure => new RiskLimit(measure, Level(drawn, measure, inside)))],
                },
            };
        }

        return WithQuestion(drawn, region, inside);
    }

    private bool OneIn(int count) => random.Next(count) == 0;

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private ValueAtRisk Quantile() =>
        new(
            Any(0.01, 0.05, 0.1, 0.25),
            Any(QuantileConvention.Upper, QuantileConvention.Upper, QuantileConvention.Lower)
        );

    private RiskMeasure Tuned() =>
        Any<RiskMeasure>(
            new Volatility(),
            new ExpectedShortfall(Any(0.01, 0.05, 0.5)),
            new FosterHart(),
            new WorstCase(),
            new MeanAbsoluteDeviation(),
            new Expectile()
        );

    private RiskMeasure Convex(double unit)
    {
        double alpha = Any(0.01, 0.05, 0.1, 0.25, 0.5);
        return Any<RiskMeasure>(
            new Volatility(),
            new Volatility(),
            new ExpectedShortfall(alpha),
            new ExpectedShortfall(alpha),
            new FosterHart(),
            new FosterHart(),
            new Expectile(Any(0.01, 0.1, 0.3)),
            new MeanAbsoluteDeviation(),
            new WorstCase(),
            new Semideviation(Any<double?>(0, null, 0.01 * unit)),
            new AumannSerrano(),
            new Entropic(Any(1, 10, 100) / unit),
            new EntropicValueAtRisk(alpha),
            new ConditionalDrawdown(alpha),
            new MaximumDrawdown(),
            Any(new Spectral(), Spectral.Mix((0.05, 0.5), (0.2, 0.3), (1, 0.2)))
        );
    }

    private Case WithInputs(Case drawn, double unit)
    {
        double[] Market() => [.. drawn.Returns[0].Select((_, s) => drawn.Returns.Average(column => column[s]))];
        drawn = OneIn(10)
            ? drawn with
            {
                GivenMeans = [.. drawn.Assets.Select(_ => Math.Round(0.01 * (random.NextDouble() - 0.2), 3) * unit)],
            }
            : drawn;
        return drawn.Objective is Volatility && OneIn(4) ? drawn with { CovarianceError = Any(0, 0, 1e-15, 1e-15, 0.5) }
            : OneIn(8)
                ? drawn with
                {
                    Benchmark = Any(
                        drawn.Returns[0],
                        Market(),
                        Markets.Scaled(RandomProblem.Returns(random, 1, drawn.Returns[0].Length), unit / 2)[0]
                    ),
                }
            : drawn;
    }

    private Case WithMandate(Case drawn, double unit)
    {
        int n = drawn.Count;
        Constraints limits = RandomProblem.Constraints(random, drawn.Assets);
        string[] half = [.. drawn.Assets.Take((n + 1) / 2)];
        limits = random.Next(60) switch
        {
            0 => limits with { MaxWeight = 0.99 / n },
            1 => limits with
            {
                Rules =
                [
                    .. limits.Rules,
                    LinearRule.Group("Half", half, min: 0.7),
                    LinearRule.Group("Same half", half, max: 0.6),
                ],
            },
            2 => limits with
            {
                Rules =
                [
                    .. limits.Rules,
                    LinearRule.Group("Half", half, max: 0.3),
                    LinearRule.Bound(half[0], min: 0.4),
                ],
            },
            3 => limits with
            {
                Rules =
                [
                    .. limits.Rules,
                    LinearRule.Bound(half[0], 1.0 / n, 1.0 / n),
                    LinearRule.Group("All", drawn.Assets, max: 1),
                ],
            },
            4 when OneIn(3) => limits with { Rules = [LinearRule.Bound("Unknown", max: 0.5)] },
            _ => limits,
        };
        drawn = drawn with { Limits = OneIn(6) ? limits with { MaxLeverage = Any(1, 1.3, 1.6, 3) } : limits };
        if (!OneIn(4))
        {
            return drawn;
        }

        double[] current = [.. drawn.Assets.Select(_ => random.Next(3) * (random.NextDouble() - 0.1))];
        current =
            current.Sum() > 0.2 && !OneIn(3)
                ? [.. current.Select(weight => weight / current.Sum())]
                : [.. current.Select(weight => weight / n)];
        double toEqual = current.Sum(weight => Math.Abs(weight - (1.0 / n)));
        return drawn with
        {
            Current = current,
            CostRate = Any(0, 0.002, 0.002) * random.NextDouble() * unit,
            Limits = drawn.Limits with
            {
                MaxTurnover = OneIn(3) ? double.PositiveInfinity : toEqual * Any(0.5, 1, 1, 1.2, 2),
            },
        };
    }

    private Case WithHoldings(Case drawn) =>
        drawn with
        {
            Limits = random.Next(3) switch
            {
                0 => drawn.Limits with { MaxAssets = random.Next(1, drawn.Count + 1) },
                1 => drawn.Limits with { MinHolding = Any(0.05, 0.15, 0.25) },
                _ => drawn.Limits with
                {
                    MaxAssets = random.Next(2, drawn.Count + 2),
                    MinHolding = Any(0.05, 0.15, 0.25),
                },
            },
        };

    // Near the risk of a portfolio that meets the linear constraints, and now and then far below it.
    private double Level(Case drawn, RiskMeasure measure, double[] inside)
    {
        var books = new Books(drawn);
        double risk = books.Risk(measure, inside);
        return double.IsFinite(risk)
            ? risk + (Any(-0.7, -0.1, 0, 0, 0.1, 0.3) * Math.Abs(risk))
            : 10 * books.ReturnScale;
    }

    private Case WithQuestion(Case drawn, Polytope region, double[] inside)
    {
        var books = new Books(drawn);
        double middle = books.Mean(inside);
        double high = region.Extreme(1) is { } top ? books.Mean(top) : middle + books.MeanScale;
        double low = region.Extreme(-1) is { } bottom ? books.Mean(bottom) : middle - books.MeanScale;
        double Mean() =>
            Any(
                high,
                high,
                low,
                high + (0.01 * books.MeanScale),
                middle,
                double.Lerp(middle, high, random.NextDouble()),
                double.Lerp(low, high, random.NextDouble())
            );
        bool canHoldExactly = drawn.CostRate == 0 || OneIn(10);
        return random.Next(20) switch
        {
            < 3 => drawn,
            < 6 => drawn.At(ReturnTarget.AtLeast(Mean())),
            < 8 => drawn.At(canHoldExactly ? ReturnTarget.Exactly(Mean()) : ReturnTarget.AtLeast(Mean())),
            < 10 => drawn with
            {
                Ask = Ask.Targets,
                Targets = ReturnTarget.Range(low, high, 4, exact: canHoldExactly && OneIn(2)),
            },
            < 12 when drawn.Objective is Volatility => drawn with { Ask = Ask.Corners },
            < 17 => drawn with { Ask = Ask.Frontier, Parameter = random.Next(2, 7) },
            17 => drawn with { Ask = Ask.MostReturn, Parameter = Level(drawn, drawn.Objective, inside) },
            18 => drawn with { Ask = Ask.BestRatio, Parameter = Any(0, 0, middle / 2, middle, high + books.MeanScale) },
            _ => drawn with { Ask = Ask.Utility, Parameter = Any(0, 0.03, 0.3, 3) },
        };
    }
}
