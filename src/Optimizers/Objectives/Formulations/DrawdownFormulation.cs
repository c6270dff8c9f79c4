using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// A drawdown is at least the summed loss of any run of periods that ends with it. So weights q on the periods bound
/// CDaR when they are a sum of runs whose end weights, at least (q[t] - q[t + 1])⁺, are valid for ES. With α = 0
/// this is the maximum drawdown.
/// </summary>
internal sealed class DrawdownFormulation(ScenarioSet scenarios, double alpha) : ScenarioFormulation(scenarios)
{
    private double[]? caps;

    /// <summary>The weights of the periods at which the bound is reached.</summary>
    /// <param name="falls">The summed return since the peak after each period.</param>
    /// <param name="probabilities">Those of the periods; empty if they are equal.</param>
    /// <param name="alpha">The tail probability.</param>
    /// <param name="boundary">The fall at which the tail ends.</param>
    public static double[] TangentOf(
        ReadOnlySpan<double> falls,
        ReadOnlySpan<double> probabilities,
        double alpha,
        double boundary
    )
    {
        // Each drawdown beyond the boundary has the weight p/α, and those on it take what is left.
        double[] q = new double[falls.Length];
        double equalCap = 1 / (alpha * falls.Length);
        double left = 1;
        double perAlpha = 1 / alpha;
        if (double.IsFinite(perAlpha))
        {
            // Arithmetic is faster than a branch that cannot be foreseen.
            for (int t = 0; t < q.Length; t++)
            {
                int isBeyond = falls[t] < boundary ? 1 : 0;
                q[t] = isBeyond * (probabilities.IsEmpty ? equalCap : probabilities[t] * perAlpha);
            }

            left -= TensorPrimitives.Sum<double>(q);
        }

        // A period carries the weight of every later drawdown that it is a part of.
        double open = 0;
        for (int t = q.Length - 1; t >= 0; t--)
        {
            if (falls[t] == boundary && left > 0)
            {
                q[t] = Math.Min(left, probabilities.IsEmpty ? equalCap : probabilities[t] / alpha);
                left -= q[t];
            }

            open = falls[t] < 0 ? open + q[t] : 0;
            q[t] = open;
        }

        return q;
    }

    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        ReadOnlySpan<double> falls = Drawdowns.Of(outcomes).Values;
        double boundary = LowerTail.Of(falls, Scenarios.Probabilities, alpha).Boundary;
        return TangentOf(falls, Scenarios.Probabilities, alpha, boundary);
    }

    protected override Minorant Admit(double[] q)
    {
        double[] caps = this.caps ??= Array.ConvertAll(P, p => p / alpha);
        double ends = 0;
        double next = 0;
        for (int t = q.Length - 1; t >= 0; t--)
        {
            q[t] = double.MinNative(q[t], next + caps[t]);
            ends += double.MaxNative(q[t] - next, 0);
            next = q[t];
        }

        return new Minorant(null, Divisor: Math.Max(ends, 1), Floor: 0);
    }
}
