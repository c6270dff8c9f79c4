using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// A drawdown is at least the summed loss of any run of periods that ends with it. So weights q on the periods bound
/// CDaR when they are a sum of runs whose end weights, at least (q[t] - q[t + 1])⁺, are valid for ES. With α = 0 this
/// is the maximum drawdown.
/// </summary>
internal sealed class DrawdownFormulation(ScenarioSet scenarios, double alpha) : ScenarioFormulation(scenarios)
{
    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        Outcomes path = Drawdowns.Of(outcomes);
        double[] q = Distorted(path.Values, mass => Math.Min(mass / alpha, 1));
        // A period carries the weight of every later drawdown that it is a part of.
        double open = 0;
        for (int t = q.Length - 1; t >= 0; t--)
        {
            open = path.Values[t] < 0 ? open + q[t] : 0;
            q[t] = open;
        }

        return q;
    }

    protected override Minorant Admit(double[] q)
    {
        double ends = 0;
        double next = 0;
        for (int t = q.Length - 1; t >= 0; t--)
        {
            q[t] = Math.Min(q[t], next + (P[t] / alpha));
            ends += Math.Max(q[t] - next, 0);
            next = q[t];
        }

        return new Minorant(null, Divisor: Math.Max(ends, 1), Floor: 0);
    }
}
