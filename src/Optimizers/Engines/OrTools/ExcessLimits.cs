using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// The big M of each scenario: the most by which its loss can pass the VaR. Among any scenarios that together
/// exceed the tail probability, one has a loss of at most the VaR. So M is the α-quantile, over the scenarios t,
/// of the largest value of loss[s] - loss[t] that the bounds and the budget allow.
/// </summary>
internal sealed class ExcessLimits
{
    // Any set of scenarios t gives a valid M. The worst on average give the smallest, so only these many tails of them
    // are tried.
    private const double TailsCompared = 10;

    private readonly ScenarioSet scenarios;
    private readonly double budget;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly int[] rivals;
    private readonly double?[] known;

    /// <exception cref="InputException">Some weight has no limit.</exception>
    public ExcessLimits(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
    {
        scenarios = problem.Scenarios;
        budget = measure.TailBudget;
        known = new double?[problem.Scenarios.Count];
        double Implied(int asset, int sign)
        {
            token.ThrowIfCancellationRequested();
            double[] gains = new double[problem.Region.AssetCount];
            gains[asset] = sign;
            return LinearProgram.Maximise(problem.Region, gains, problem.Start)?[asset]
                ?? throw new InputException(
                    "An exact VaR needs a limit on every weight, and short positions are unlimited. "
                        + "Set a least or a largest weight, or use the search alone."
                );
        }

        lower = [.. problem.Region.Lower.Select((bound, j) => double.IsFinite(bound) ? bound : Implied(j, -1))];
        upper = problem.Region.Upper;
        double mass = 0;
        rivals =
        [
            .. Enumerable
                .Range(0, scenarios.Count)
                .OrderBy(s => scenarios.Columns.Sum(column => column[s]))
                .TakeWhile(s =>
                    (mass += scenarios.ProbabilityOf(s)) - scenarios.ProbabilityOf(s) <= TailsCompared * budget
                ),
        ];
    }

    public double Of(int scenario) => known[scenario] ??= Compute(scenario);

    private double Compute(int scenario)
    {
        double[] gains = new double[lower.Length];
        double[] most = new double[rivals.Length];
        for (int k = 0; k < rivals.Length; k++)
        {
            for (int j = 0; j < gains.Length; j++)
            {
                gains[j] = scenarios.Columns[j][rivals[k]] - scenarios.Columns[j][scenario];
            }

            most[k] = Highest(gains);
        }

        return LowerTail
            .Of(most, Array.ConvertAll(rivals, scenarios.ProbabilityOf), budget * (1 + Tolerance.Pricing))
            .Boundary;
    }

    // Starts at the lower bounds and spends the rest of the budget on the highest gains. Overwrites the gains.
    private double Highest(Span<double> gains)
    {
        double value = Kernels.Dot(gains, lower);
        double left = 1 - TensorPrimitives.Sum<double>(lower);
        for (int count = 0; count < gains.Length && left > 0; count++)
        {
            int j = TensorPrimitives.IndexOfMax<double>(gains);
            double spent = Math.Min(left, upper[j] - lower[j]);
            (value, left, gains[j]) = (value + (spent * gains[j]), left - spent, double.NegativeInfinity);
        }

        return value;
    }
}
