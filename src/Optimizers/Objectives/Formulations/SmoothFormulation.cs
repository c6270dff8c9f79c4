using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A measure with second derivatives, for Newton's method.</summary>
internal abstract class SmoothFormulation(ScenarioSet scenarios) : ScenarioFormulation(scenarios)
{
    /// <summary>Whether the measure is never below 0, and has no derivative there.</summary>
    public virtual bool HasKinkAtZero => false;

    /// <summary>Whether the measure is never above the worst loss, and has no derivative where it equals it.</summary>
    public virtual bool HasKinkAtWorstLoss => false;

    /// <summary>Null at a point where the measure has a kink.</summary>
    public abstract Expansion? Expand(Outcomes outcomes, double risk);

    /// <summary>factor · x + constant.</summary>
    protected static double[] Affine(ReadOnlySpan<double> x, double factor, double constant = 0)
    {
        double[] result = new double[x.Length];
        TensorPrimitives.Multiply(x, factor, result);
        TensorPrimitives.Add(result, constant, result);
        return result;
    }

    /// <summary>Probabilities in proportion to p exp(-θx).</summary>
    protected double[] Tilted(Outcomes outcomes, double theta)
    {
        double[] q = Affine(outcomes.Values, 1, outcomes.WorstLoss);
        TensorPrimitives.Multiply(q, -theta, q);
        TensorPrimitives.Exp<double>(q, q);
        TensorPrimitives.Multiply<double>(q, P, q);
        Normalise(q);
        return q;
    }

    /// <summary>
    /// The relative entropy of probabilities q, summed as p (u log u - u + 1) with u = q/p so that nothing cancels.
    /// </summary>
    protected double Entropy(double[] q)
    {
        double[] logs = new double[q.Length];
        TensorPrimitives.Divide<double>(q, P, logs);
        TensorPrimitives.Log<double>(logs, logs);
        double sum = 0;
        for (int s = 0; s < q.Length; s++)
        {
            double t = logs[s];
            if (Math.Abs(t) < 1e-3)
            {
                // The series of e^t (t - 1) + 1.
                sum += P[s] * t * t * (0.5 + (t * ((1.0 / 3) + (t * (0.125 + (t / 30))))));
            }
            else
            {
                sum += double.IsFinite(t) ? (q[s] * (t - 1)) + P[s] : P[s];
            }
        }

        return sum;
    }
}
