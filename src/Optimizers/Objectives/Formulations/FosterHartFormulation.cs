using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// For any q ≥ 0, the riskiness is at least the q-weighted loss divided by Σq - G, where G is the geometric mean of
/// q/p. This is the inequality of the arithmetic and geometric means applied to (q/p)(1 + X/R), whose second factor
/// has a geometric mean of 1. If some q is 0 then G is 0, and the bound is that of the worst loss.
/// </summary>
internal sealed class FosterHartFormulation(ScenarioSet scenarios) : ScenarioFormulation(scenarios)
{
    private double[]? logs;

    public override bool IsRiskiness => true;

    public override bool BoundsWorstLoss => true;

    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        double[] q = new double[P.Length];
        if (risk > 0)
        {
            TensorPrimitives.Add(outcomes.Values, Math.Max(risk, outcomes.WorstLoss * (1 + Tolerance.Snap)), q);
            TensorPrimitives.Divide<double>(P, q, q);
            Normalise(q);
        }

        return q;
    }

    protected override Minorant Admit(double[] q) =>
        new(null, q.Contains(0.0) ? TensorPrimitives.Sum<double>(q) : ArithmeticLessGeometricMean(q), Floor: 0);

    // G · E[u - 1 - log u] with u = q / (pG): a sum of terms that are not negative, so nothing cancels when q is close
    // to p.
    private double ArithmeticLessGeometricMean(double[] q)
    {
        logs ??= new double[q.Length];
        TensorPrimitives.Divide<double>(q, P, logs);
        TensorPrimitives.Log<double>(logs, logs);
        double logMean = TensorPrimitives.Dot<double>(P, logs);
        double geometric = Math.Exp(logMean);
        double sum = 0;
        for (int s = 0; s < q.Length; s++)
        {
            // Near 0, e^t - 1 - t is summed as its series.
            double t = logs[s] - logMean;
            sum +=
                Math.Abs(t) < 1e-3
                    ? P[s] * geometric * t * t * (0.5 + (t * ((1.0 / 6) + (t * ((1.0 / 24) + (t / 120))))))
                    : q[s] - (P[s] * geometric * (1 + t));
        }

        return sum;
    }
}
