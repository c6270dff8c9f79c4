using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// The gradients of a convex measure around a portfolio, on the pieces of its weights. The optimum of a measure on
/// scenarios lies on about as many kinks as it has holdings, so the gradient on any one side says little.
/// </summary>
internal sealed class GradientSampler(SolveRun run, ConvexObjective measure)
{
    // How far samples lie from the portfolio, as a share of an average weight. Near ones show the kinks that it lies
    // on, and far ones those that a move would cross. Neither ranks moves better on all data, so both take turns.
    private const double Near = 1e-6;
    private const double Far = 0.2;

    private readonly Formulation formulation = measure.Formulate(run.Problem);

    public static double[] MeanOf(double[][] samples)
    {
        double[] mean = new double[samples[0].Length];
        Array.ForEach(samples, sample => Kernels.AddScaled(1.0 / samples.Length, sample, mean));
        return mean;
    }

    /// <summary>How many samples show the kinks around a portfolio with this many holdings.</summary>
    public int CountFor(int held) => measure.NeedsScenarios ? 2 + (3 * held / 2) : 1;

    /// <param name="point">The portfolio.</param>
    /// <param name="risk">Its risk.</param>
    /// <param name="held">The pieces to vary.</param>
    /// <param name="random">Draws the samples.</param>
    public double[][] Around(double[] point, double risk, int[] held, Random random)
    {
        if (!measure.NeedsScenarios)
        {
            return [At(point, risk)];
        }

        double reach = (random.Next(2) == 0 ? Near : Far) / held.Length;
        double[][] gradients = new double[CountFor(held.Length)][];
        double[] sample = [.. point];
        for (int i = 0; i < gradients.Length; i++)
        {
            foreach (int piece in held)
            {
                sample[piece] = point[piece] + (reach * ((2 * random.NextDouble()) - 1));
            }

            gradients[i] = At(sample, risk);
        }

        return gradients;
    }

    // 0 where the measure is at its floor.
    private double[] At(double[] point, double risk)
    {
        run.Token.ThrowIfCancellationRequested();
        double[] gradient = new double[point.Length];
        Minorant below = formulation.Below(new Candidate(point, formulation.Touch(point, risk), Engine.Search));
        if (below is { Costs: { } costs, Divisor: > 0 })
        {
            Kernels.AddScaled(1 / below.Divisor, costs, gradient);
        }

        return gradient;
    }
}
