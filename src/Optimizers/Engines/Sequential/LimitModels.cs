using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// The models of a problem's risk limits. After a solve, the prices mix each limit's kinks into one plane. Every
/// portfolio within the limit meets that plane, so a bound that is proven under the planes holds for the whole problem.
/// </summary>
internal sealed class LimitModels(ResolvedProblem problem, Term[] limits, double[] costs)
{
    public RiskModel[] Models { get; } = Array.ConvertAll(limits, limit => limit.CreateModel(costs));

    public bool HavePrices => Array.Exists(Models, model => model.PricedKinks.Any());

    /// <summary>Whether weights meet every limit, with half of the check's tolerance to spare.</summary>
    public static bool Allow(ResolvedProblem problem, double[] weights) =>
        problem.Source.Constraints.RiskLimits.All(limit =>
            problem.Source.RiskOf(limit.Measure, problem.WeightsOf(weights))
            <= limit.Max + (Compliance.Allowance(problem, limit) / 2)
        );

    /// <summary>The problem with a row for each limit that has a price, and the prices of those rows.</summary>
    /// <param name="unit">The factor from a kink's price to the checker's.</param>
    /// <exception cref="SolveFailedException">The rows leave no portfolio.</exception>
    public (ResolvedProblem Part, double[] Prices) AsRows(double unit)
    {
        Region region = problem.Region;
        List<double> prices = [];
        foreach ((RiskLimit limit, RiskModel model) in problem.Source.Constraints.RiskLimits.Zip(Models))
        {
            double[] normal = new double[region.AssetCount + 1];
            double max = 0;
            foreach (Kink kink in model.PricedKinks)
            {
                Kernels.AddScaled(kink.Price, kink.Normal, normal);
                max += kink.Price * kink.Limit;
            }

            double largest = Kernels.Largest(normal);
            if (largest > 0)
            {
                double[] coefficients = Array.ConvertAll(normal[..^1], slope => slope / largest);
                var row = new Row(coefficients, double.NegativeInfinity, max / largest)
                {
                    Owner = new RiskLimitConstraint(limit),
                    Size = largest * problem.ReturnScale / model.PricedKinks.Sum(kink => kink.Price),
                };
                region = region.With(row);
                prices.Add(-largest * unit);
            }
        }

        return (problem.Within(region) ?? throw new SolveFailedException("the planes leave nothing"), [.. prices]);
    }
}
