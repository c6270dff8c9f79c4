// A user's program on 1.0.0. It leans on the forms of call that a new overload can make ambiguous: null and default
// arguments, target-typed new, collection expressions, lambdas and named arguments.
using Consumer;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;

ScenarioData data = SampleData.Read(new() { To = new(2030, 1, 1) }, default);
double[][] columns = [.. Enumerable.Range(0, 4).Select(asset => data.Scenarios.ReturnsOf(asset).ToArray())];
ScenarioSet history = ScenarioSet.WrapColumns(["A", "B", "C", "D"], columns, default, null);
ScenarioSet recent = ScenarioSet.WrapColumns(history.Assets, columns.Select(column => column[^80..]));

UsesMeasures.Run(recent);
UsesOptimizers.Run(recent);
UsesData.Run(history);
UsesAnalysis.Run(recent, history);
