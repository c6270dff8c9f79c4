using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// GARCH(1,1): a return is the mean plus a shock e of variance h, and the next variance is ω + α e² + β h.
/// </summary>
public sealed record Garch
{
    /// <summary>The fewest returns that are fitted.</summary>
    internal const int FewestReturns = 100;

    private const double MostPersistence = 0.9999;
    private const double Accuracy = 1e-11;
    private const int MostEvaluations = 20_000;

    // Math.NET's accuracy is relative, so the misfit is moved away from 0 by this much.
    private const double MisfitOffset = 30;

    // The likelihood often has one peak with a long memory and one with a short one.
    private static readonly (double Alpha, double Beta)[] Starts = [(0.03, 0.95), (0.1, 0.8), (0.2, 0.2)];

    internal Garch(double mean, double omega, double alpha, double beta)
    {
        Mean = mean;
        Omega = omega;
        Alpha = alpha;
        Beta = beta;
    }

    /// <summary>The mean return per period.</summary>
    public double Mean { get; internal init; }

    /// <summary>ω, in squared returns.</summary>
    public double Omega { get; internal init; }

    /// <summary>α, the weight of the last squared shock.</summary>
    public double Alpha { get; }

    /// <summary>β, the weight of the last variance.</summary>
    public double Beta { get; }

    /// <summary>
    /// Fits by normal quasi-maximum likelihood, about the sample mean and from the sample variance, with α + β below 1.
    /// </summary>
    /// <param name="returns">Oldest first.</param>
    /// <exception cref="InputException">
    /// There are too few returns, one is not finite, or the search does not settle.
    /// </exception>
    public static Garch Fit(ReadOnlySpan<double> returns)
    {
        if (returns.Length < FewestReturns)
        {
            throw new InputException(
                $"GARCH needs at least {FewestReturns} returns, and there are {returns.Length}. "
                    + "Give a longer history, or use the bootstrap."
            );
        }

        double mean = new Outcomes(returns).Mean;
        double[] shocks = Array.ConvertAll(returns.ToArray(), value => value - mean);
        double deviation = shocks.RootMeanSquare();
        if (deviation == 0)
        {
            return new Garch(mean, 0, 0, 0);
        }

        double[] scaled = Array.ConvertAll(shocks, shock => shock / deviation);
        IEnumerable<Garch> peaks = Starts.Select(start => Search(scaled, start.Alpha, start.Beta));
        Garch best = peaks.MinBy(model => model.Misfit(scaled))!;
        return best with { Mean = mean, Omega = best.Omega * deviation * deviation };
    }

    /// <summary>The variance of the period after one with this variance and this shock.</summary>
    public double NextVariance(double variance, double shock) => Omega + (Alpha * shock * shock) + (Beta * variance);

    /// <summary>
    /// Each return's shock in units of its own deviation, and the variance of the period after the last.
    /// </summary>
    internal (double[] Residuals, double Variance) Filter(double[] returns)
    {
        double variance = returns.Average(value => (value - Mean) * (value - Mean));
        double[] residuals = new double[returns.Length];
        for (int t = 0; t < returns.Length && variance > 0; t++)
        {
            residuals[t] = (returns[t] - Mean) / Math.Sqrt(variance);
            variance = NextVariance(variance, returns[t] - Mean);
        }

        return (residuals, variance);
    }

    // The search is over log ω and the logits of α + β and of α's share in it, so that every point is a valid model.
    private static Garch Search(double[] shocks, double alpha, double beta)
    {
        static Garch At(Vector<double> x)
        {
            double persistence = MostPersistence * SpecialFunctions.Logistic(x[1]);
            double share = SpecialFunctions.Logistic(x[2]);
            return new Garch(0, Math.Exp(Math.Clamp(x[0], -20, 20)), persistence * share, persistence * (1 - share));
        }

        Vector<double> start = Vector<double>.Build.Dense([
            Math.Log(1 - alpha - beta),
            SpecialFunctions.Logit(alpha + beta),
            SpecialFunctions.Logit(alpha / (alpha + beta)),
        ]);
        try
        {
            IObjectiveFunction misfit = ObjectiveFunction.Value(x => MisfitOffset + At(x).Misfit(shocks));
            Vector<double> firstSteps = Vector<double>.Build.Dense(3, 0.5);
            return At(NelderMeadSimplex.Minimum(misfit, start, firstSteps, Accuracy, MostEvaluations).MinimizingPoint);
        }
        catch (MaximumIterationsException failure)
        {
            throw new InputException(
                "The fit of GARCH does not settle. Check the history for errors, or use the bootstrap.",
                failure
            );
        }
    }

    // Minus twice the mean log-likelihood, less a constant, of shocks with a mean square of 1.
    private double Misfit(double[] shocks)
    {
        double variance = 1;
        double sum = 0;
        foreach (double shock in shocks)
        {
            sum += Math.Log(variance) + (shock * shock / variance);
            variance = NextVariance(variance, shock);
        }

        return sum / shocks.Length;
    }
}
