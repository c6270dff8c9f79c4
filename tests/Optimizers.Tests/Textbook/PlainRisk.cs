namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// The risk of one portfolio from each measure's definition, by plain loops, sorting and bisection. It takes only the
/// parameters from the library's measures.
/// </summary>
internal sealed class PlainRisk
{
    private readonly ScenarioSet scenarios;

    // The scenarios that can happen, with their probabilities and the portfolio's returns.
    private readonly int[] possible;
    private readonly double[] p;
    private readonly double[] x;

    public PlainRisk(ScenarioSet scenarios, ReadOnlySpan<double> weights)
    {
        this.scenarios = scenarios;
        double[] probabilities = PlainLoops.Probabilities(scenarios);
        double[] returns = PlainLoops.Returns(scenarios, weights);
        possible = [.. Enumerable.Range(0, scenarios.Count).Where(s => probabilities[s] > 0)];
        p = [.. possible.Select(s => probabilities[s])];
        x = [.. possible.Select(s => returns[s])];
    }

    private double Mean => Expected(r => r);

    private double WorstLoss => -x.Min();

    private double[] Losses => [.. x.Select(r => -r)];

    // A sample's variance has the divisor T - 1.
    private double VarianceFactor => scenarios.IsSample ? x.Length / (x.Length - 1.0) : 1;

    public static bool IsSmooth(RiskMeasure measure) =>
        measure is Volatility or Semideviation or Entropic or EntropicValueAtRisk or AumannSerrano or FosterHart;

    /// <summary>The weight that the spectrum exp(-aversion · p) gives to the worst share of cases.</summary>
    public static double ExponentialWeight(double aversion, double share) =>
        (1 - Math.Exp(-aversion * share)) / (1 - Math.Exp(-aversion));

    public double Of(RiskMeasure measure)
    {
        double mean = Mean;
        return measure switch
        {
            Volatility => Math.Sqrt(VarianceFactor * Expected(r => (r - mean) * (r - mean))),
            Semideviation semideviation => RootMeanSquareBelow(semideviation.Threshold ?? mean),
            MeanAbsoluteDeviation => Expected(r => Math.Abs(r - mean)),
            LowerPartialMoment => Expected(r => Math.Max(0, -r)),
            WorstCase => WorstLoss,
            ExpectedShortfall shortfall => Shortfall(Losses, shortfall.Alpha),
            ValueAtRisk { Quantile: QuantileConvention.Upper } valueAtRisk => Quantile(valueAtRisk.Alpha),
            Expectile expectile => -ExpectileOfReturn(expectile.Tau),
            Spectral { Aversion: double aversion } => Distorted(Losses, share => ExponentialWeight(aversion, share)),
            Spectral mix => mix.Levels.Sum(level => level.Weight * Shortfall(Losses, level.Alpha)),
            ConditionalDrawdown drawdown => Shortfall(Drawdowns(), drawdown.Alpha),
            MaximumDrawdown => Drawdowns().Max(),
            Entropic entropic => EntropicRisk(entropic.Theta),
            EntropicValueAtRisk entropicVar => EntropicVar(entropicVar.Alpha),
            AumannSerrano or FosterHart when WorstLoss <= 0 => 0,
            AumannSerrano or FosterHart when mean <= 0 => double.PositiveInfinity,
            AumannSerrano => LeastPositive(risk => Expected(r => Math.Exp(-r / risk)) <= 1),
            FosterHart => LeastPositive(risk => risk > WorstLoss && Expected(r => Math.Log(1 + (r / risk))) >= 0),
            _ => throw new NotSupportedException($"Give {measure} its definition here."),
        };
    }

    /// <summary>The derivative of a smooth measure by each weight.</summary>
    public double[] Gradient(RiskMeasure measure)
    {
        Func<double, double> slope = Slope(measure, Of(measure), Mean);
        double[] byScenario = new double[scenarios.Count];
        for (int i = 0; i < possible.Length; i++)
        {
            byScenario[possible[i]] = p[i] * slope(x[i]);
        }

        return PlainLoops.SumsOverScenarios(scenarios, byScenario);
    }

    // The least point of the range at which a test holds, where it holds from that point upward.
    private static double Bisect(Func<double, bool> holds, double low, double high)
    {
        for (int step = 0; step < 70; step++)
        {
            double middle = (low + high) / 2;
            if (holds(middle))
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return high;
    }

    private static double LeastPositive(Func<double, bool> holds) =>
        Math.Exp(Bisect(logarithm => holds(Math.Exp(logarithm)), Math.Log(1e-9), Math.Log(1e6)));

    // The derivative of the risk by the return of a scenario, per unit of its probability. A riskiness is a root, so
    // its derivative is that of an implicit function.
    private Func<double, double> Slope(RiskMeasure measure, double risk, double mean)
    {
        switch (measure)
        {
            case Volatility:
                return r => VarianceFactor * (r - mean) / risk;
            case Semideviation { Threshold: double threshold }:
                return r => Math.Min(r - threshold, 0) / risk;
            case Semideviation:
                double meanDeficit = Expected(r => Math.Min(r - mean, 0));
                return r => (Math.Min(r - mean, 0) - meanDeficit) / risk;
            case Entropic entropic:
                return TiltedSlope(entropic.Theta);
            case EntropicValueAtRisk entropicVar:
                return TiltedSlope(BestTheta(entropicVar.Alpha));
            case AumannSerrano:
                double tiltedMean = Expected(r => r * Math.Exp(-r / risk));
                return r => risk * Math.Exp(-r / risk) / tiltedMean;
            case FosterHart:
                double meanShare = Expected(r => r / (risk + r));
                return r => risk / (risk + r) / meanShare;
            default:
                throw new NotSupportedException($"{measure} is not smooth.");
        }
    }

    private double Expected(Func<double, double> function)
    {
        double sum = 0;
        for (int s = 0; s < x.Length; s++)
        {
            sum += p[s] * function(x[s]);
        }

        return sum;
    }

    private double RootMeanSquareBelow(double level) => Math.Sqrt(Expected(r => Math.Pow(Math.Min(r - level, 0), 2)));

    // From the worst loss down, each counts with the rise in the weight of the share of cases so far.
    private double Distorted(double[] losses, Func<double, double> weightUpTo)
    {
        double share = 0;
        double sum = 0;
        foreach (int s in Enumerable.Range(0, losses.Length).OrderByDescending(s => losses[s]))
        {
            sum += losses[s] * (weightUpTo(share + p[s]) - weightUpTo(share));
            share += p[s];
        }

        return sum;
    }

    private double Shortfall(double[] losses, double alpha) => Distorted(losses, share => Math.Min(share / alpha, 1));

    private double Quantile(double alpha) => Distorted(Losses, share => share > alpha * (1 + 1e-10) ? 1 : 0);

    // The e with τ E(X - e)⁺ = (1 - τ) E(e - X)⁺.
    private double ExpectileOfReturn(double tau) =>
        Bisect(e => Expected(r => (r > e ? tau : 1 - tau) * (r - e)) <= 0, x.Min(), x.Max());

    private double[] Drawdowns()
    {
        double[] drawdowns = new double[x.Length];
        double wealth = 0;
        double peak = 0;
        for (int s = 0; s < x.Length; s++)
        {
            wealth += x[s];
            peak = Math.Max(peak, wealth);
            drawdowns[s] = peak - wealth;
        }

        return drawdowns;
    }

    // log E exp(-θX) / θ, measured from the worst loss so that nothing overflows.
    private double EntropicRisk(double theta)
    {
        double worst = WorstLoss;
        return worst + (Math.Log(Expected(r => Math.Exp(-theta * (r + worst)))) / theta);
    }

    private Func<double, double> TiltedSlope(double theta)
    {
        double risk = EntropicRisk(theta);
        return r => -Math.Exp(-theta * (r + risk));
    }

    // The least of EntropicRisk(θ) - log(α) / θ over θ. It never passes the worst loss, which is its limit.
    private double EntropicVar(double alpha)
    {
        double theta = BestTheta(alpha);
        return Math.Min(EntropicRisk(theta) - (Math.Log(alpha) / theta), WorstLoss);
    }

    // At the best θ, the probabilities tilted by exp(-θX) have the relative entropy -log α.
    private double BestTheta(double alpha) =>
        LeastPositive(theta =>
        {
            double risk = EntropicRisk(theta);
            return Expected(r => -theta * (r + risk) * Math.Exp(-theta * (r + risk))) >= -Math.Log(alpha);
        });
}
