using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PortfolioOpt.Benchmarks.Scale;

const string Short = "--short";
if (args is [PeakMemory.Flag, .. var chosen])
{
    return PeakMemory.Report(chosen);
}

// In process, so that no second copy of the solution and of OR-Tools' native files has to be built.
(int warmups, int iterations) = args.Contains(Short) ? (1, 3) : (4, 10);
var toolchain = new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: true);
IConfig config = DefaultConfig
    .Instance.AddJob(
        Job.Default.WithToolchain(toolchain).WithWarmupCount(warmups).WithIterationCount(iterations).AsDefault()
    )
    .HideColumns(Column.Gen0, Column.Gen1, Column.Gen2, Column.AllocRatio);
return BenchmarkSwitcher
    .FromAssembly(typeof(Program).Assembly)
    .Run([.. args.Where(arg => arg != Short)], config)
    .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
