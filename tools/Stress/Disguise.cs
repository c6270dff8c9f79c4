using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>The same problem with its columns and rows in reverse order and its returns in another unit.</summary>
internal static class Disguise
{
    /// <param name="problem">A case without risk limits or a goal.</param>
    /// <param name="unit">The factor on every return.</param>
    public static Case Of(Case problem, double unit)
    {
        // A drawdown depends on the order of the rows.
        bool isPath = problem.Objective is ConditionalDrawdown or MaximumDrawdown;
        double[]? Rows(double[]? values, double factor) =>
            values is null ? null : [.. (isPath ? values : Enumerable.Reverse(values)).Select(x => x * factor)];
        double[]? Columns(double[]? values, double factor) =>
            values is null ? null : [.. Enumerable.Reverse(values).Select(x => x * factor)];
        return problem with
        {
            Assets = new AssetList(problem.Assets.Reverse()),
            Returns = [.. Enumerable.Reverse(problem.Returns).Select(column => Rows(column, unit))],
            Probabilities = Rows(problem.Probabilities, 1),
            Benchmark = Rows(problem.Benchmark, unit),
            GivenMeans = Columns(problem.GivenMeans, unit),
            Current = Columns(problem.Current, 1),
            CostRate = problem.CostRate * unit,
            Targets =
            [
                .. problem.Targets.Select(target =>
                    target.IsExact ? ReturnTarget.Exactly(target.Mean * unit) : ReturnTarget.AtLeast(target.Mean * unit)
                ),
            ],
            Objective = problem.Objective switch
            {
                Entropic entropic => new Entropic(entropic.Theta / unit),
                Semideviation below => new Semideviation(below.Threshold * unit),
                var other => other,
            },
        };
    }
}
