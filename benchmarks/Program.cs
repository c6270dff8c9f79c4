using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PortfolioOpt.Benchmarks.Releases;
using PortfolioOpt.Benchmarks.Scale;

const string Short = "--short";
if (args is [PeakMemory.Flag, .. var chosen])
{
    return PeakMemory.Report(chosen);
}

if (args is [ReleaseComparison.Flag, .. var toolsAndWords])
{
    return ReleaseComparison.Report(toolsAndWords);
}

// In process, so that no second copy of the solution and of OR-Tools' native files has to be built.
(int warmups, int iterations) = args.Contains(Short) ? (1, 3) : (4, 10);
var toolchain = new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: true);
Job job = Job.Default.WithToolchain(toolchain).WithWarmupCount(warmups).WithIterationCount(iterations).AsDefault();
IConfig config = DefaultConfig
    .Instance.AddJob(job)
    .HideColumns(Column.Gen0, Column.Gen1, Column.Gen2, Column.AllocRatio);

var switcher = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly);
IEnumerable<Summary> summaries = switcher.Run([.. args.Where(arg => arg != Short)], config);
return summaries.Any(HasFailed) ? 1 : 0;

static bool HasFailed(Summary summary) =>
    summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success);
