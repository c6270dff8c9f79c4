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
    private readonly double tailProbability;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly int[] rivals;
    private readonly double?[] known;

    /// <exception cref="InputException">Some weight has no limit.</exception>
    public ExcessLimits(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
    {
        scenarios = problem.Scenarios;
        budget = problem.Budget.Total;
        tailProbability = measure.TailBudget;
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
        rivals = [.. WorstOnAverage(TailsCompared * tailProbability)];
    }

    public double Of(int scenario) => known[scenario] ??= Compute(scenario);

    // The scenarios of the lowest average return, up to the first that takes their probability past the given one.
    private IEnumerable<int> WorstOnAverage(double probability)
    {
        double mass = 0;
        foreach (int s in Enumerable.Range(0, scenarios.Count).OrderBy(s => scenarios.Columns.Sum(column => column[s])))
        {
            mass += scenarios.ProbabilityOf(s);
            if (mass - scenarios.ProbabilityOf(s) > probability)
            {
                yield break;
            }

            yield return s;
        }
    }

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

        double[] probabilities = Array.ConvertAll(rivals, scenarios.ProbabilityOf);
        return LowerTail.Of(most, probabilities, tailProbability * (1 + Tolerance.Pricing)).Boundary;
    }

    // Starts at the lower bounds and spends the rest of the budget on the highest gains. Overwrites the gains.
    private double Highest(Span<double> gains)
    {
        double value = Kernels.Dot(gains, lower);
        double left = budget - TensorPrimitives.Sum<double>(lower);
        for (int count = 0; count < gains.Length && left > 0; count++)
        {
            int j = TensorPrimitives.IndexOfMax<double>(gains);
            double spent = Math.Min(left, upper[j] - lower[j]);
            value += spent * gains[j];
            left -= spent;
            gains[j] = double.NegativeInfinity;
        }

        return value;
    }
}
