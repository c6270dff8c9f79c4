using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>The drawdowns of one portfolio after another, each with the peak from which it is measured.</summary>
internal sealed class DrawdownPath(ResolvedProblem problem)
{
    /// <summary>The summed return since the peak after each period, which is 0 or less.</summary>
    public double[] Falls { get; } = new double[problem.Scenarios.Count];

    /// <summary>For each period, the first period after the peak before it.</summary>
    public int[] Starts { get; } = new int[problem.Scenarios.Count];

    public void MoveTo(double[] weights)
    {
        double[] falls = Falls;
        int[] starts = Starts;
        Array.Clear(falls);
        Products.AddColumns(problem.Scenarios.Columns, weights, falls, falls.Length, problem.Source.Options.Threads);

        // Falls are differences of two running values, so that no period waits for more than one operation.
        double level = 0;
        double peak = 0;
        int start = 0;
        for (int t = 0; t < falls.Length; t++)
        {
            level += falls[t];
            peak = double.MaxNative(peak, level);
            falls[t] = level - peak;
            starts[t] = start;
            start = Math.Max(start, (level < peak ? 0 : 1) * (t + 1));
        }
    }

    /// <summary>The deepest falls, up to a probability.</summary>
    public LowerTail Tail(double probability) => LowerTail.Of(Falls, problem.Scenarios.Probabilities, probability);
}
