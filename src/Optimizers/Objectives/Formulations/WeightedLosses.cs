using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// Each asset's loss under one set of scenario weights after another. Neighbours on a frontier share most of their
/// tail, so only the scenarios whose weight has changed are read again.
/// </summary>
internal sealed class WeightedLosses(ScenarioSet scenarios)
{
    // The sums start afresh before they hold more rounding than this many fresh ones would.
    private const double MostCarried = 100;

    private readonly double[] returns = new double[scenarios.Assets.Count];
    private readonly double[] last = new double[scenarios.Count];
    private double carried;

    public double[] Under(double[] q, int threads)
    {
        double size = TensorPrimitives.SumOfMagnitudes<double>(q);
        TensorPrimitives.Subtract(q, last, last);
        int[]? changed = Indices.NotZero(last, q.Length / Products.Scattered);
        double[] changes = Array.ConvertAll(changed ?? [], s => last[s]);
        carried += size + TensorPrimitives.SumOfMagnitudes<double>(changes);
        if (changed is not null && carried <= MostCarried * size)
        {
            Products.AddRows(scenarios.Columns, changed, changes, returns, threads);
        }
        else
        {
            Array.Clear(returns);
            Products.AddRows(scenarios.Columns, q, returns, threads);
            carried = size;
        }

        q.CopyTo(last, 0);
        return Array.ConvertAll(returns, value => -value);
    }
}
