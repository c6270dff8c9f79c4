using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>The same problem with its columns and rows in reverse order and its returns in another unit.</summary>
internal static class Restatement
{
    /// <param name="problem">A case without risk limits or a goal.</param>
    /// <param name="unit">The factor on every return.</param>
    public static Case Of(Case problem, double unit)
    {
        // A drawdown depends on the order of the rows.
        bool keepsRowOrder = problem.Objective is ConditionalDrawdown or MaximumDrawdown;
        double[]? ByScenario(double[]? values, double factor) =>
            keepsRowOrder ? Scaled(values, factor) : Reversed(Scaled(values, factor));
        ReturnTarget InUnit(ReturnTarget target) =>
            target.IsExact ? ReturnTarget.Exactly(target.Mean * unit) : ReturnTarget.AtLeast(target.Mean * unit);

        return problem with
        {
            Assets = new AssetList(problem.Assets.Reverse()),
            Returns = [.. Enumerable.Reverse(problem.Returns).Select(column => ByScenario(column, unit))],
            Probabilities = ByScenario(problem.Probabilities, 1),
            Benchmark = ByScenario(problem.Benchmark, unit),
            GivenMeans = Reversed(Scaled(problem.GivenMeans, unit)),
            Current = Reversed(problem.Current),
            CostRate = problem.CostRate * unit,
            Targets = [.. problem.Targets.Select(InUnit)],
            Objective = problem.Objective switch
            {
                Entropic entropic => new Entropic(entropic.Theta / unit),
                Semideviation semideviation => new Semideviation(semideviation.Threshold * unit),
                _ => problem.Objective,
            },
        };
    }

    private static double[]? Scaled(double[]? values, double factor) => values?.Select(x => x * factor).ToArray();

    private static double[]? Reversed(double[]? values) => values is null ? null : [.. Enumerable.Reverse(values)];
}
