using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis;

/// <summary>
/// A comparison whose portfolios are also judged on rows that they were not fitted to, with a verdict on which to
/// choose. Immutable, and the same for any number of threads.
/// </summary>
public sealed class HeldOutComparison
{
    // The progress that is reported when the comparison in sample is done.
    private const double InSampleShare = 0.5;

    internal HeldOutComparison(Comparison inSample) => InSample = inSample;

    /// <summary>The comparison on all rows. Its portfolios are the ones to hold.</summary>
    public Comparison InSample { get; }

    /// <summary>
    /// The portfolios of least risk, and those of any allocators, on held-out blocks; null where nothing can be held
    /// out, which <see cref="Verdict"/> explains.
    /// </summary>
    public HeldOutTable? LeastRisk { get; internal init; }

    /// <summary>The objectives at the common mean, on the same blocks; null where there is no such mean.</summary>
    public HeldOutTable? CommonMean { get; internal init; }

    /// <summary>
    /// The strategies of <see cref="LeastRisk"/> on the later half of the history, fitted only to earlier rows; null
    /// where the rows are too few or have no order in time.
    /// </summary>
    public HeldOutTable? WalkForward { get; internal init; }

    /// <summary>Whether the blocks are consecutive rows of a history, and not dealt at random.</summary>
    public bool IsInTimeOrder { get; internal init; }

    /// <summary>What a reader should know, such as each block that has no answer.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal IReadOnlyList<Finding> Sentences { get; set; } = [];

    /// <summary>Whether the common mean was asked for, and not placed by default.</summary>
    internal bool IsMeanStated { get; set; }

    /// <summary>Whether the common mean was asked for, or leads to another choice than the least risk.</summary>
    internal bool CommonMeanMatters => IsMeanStated || CommonMean?.Choice?.Position != LeastRisk?.Choice?.Position;

    /// <summary>Compares the objectives on all rows, and then fits each anew without each block of rows.</summary>
    /// <param name="history">The returns of the assets and of any benchmark, oldest first.</param>
    /// <param name="recipe">The estimates and the mandate, which are applied to the rows of each fit.</param>
    /// <param name="objectives">One or more measures to minimise.</param>
    /// <param name="options">The blocks, and what else to compare.</param>
    /// <param name="progress">Receives the share of the work done, from any thread.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">
    /// There are more blocks than rows, or <see cref="Comparison.Run"/> refuses the problem.
    /// </exception>
    /// <exception cref="NoSolutionException">No objective has an answer on all rows.</exception>
    public static HeldOutComparison Run(
        ScenarioSet history,
        ProblemRecipe recipe,
        IReadOnlyList<RiskMeasure> objectives,
        HeldOutOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(recipe);
        options ??= new();
        var stated = new StatedProblem(recipe.ProblemFor(history, options.Current), recipe, history);
        return RunOn(stated, objectives, options, progress, cancellationToken);
    }

    /// <summary>At most five plain sentences: what to choose, what it costs, and how sure that is.</summary>
    /// <param name="format">Writes a mean or a risk; as a percentage by default.</param>
    public IReadOnlyList<string> Verdict(Func<double, string>? format = null) =>
        [.. Sentences.Select(sentence => sentence(format ?? Comparison.AsPercent))];

    internal static HeldOutComparison RunOn(
        StatedProblem stated,
        IReadOnlyList<RiskMeasure> objectives,
        HeldOutOptions options,
        IProgress<double>? progress,
        CancellationToken token
    )
    {
        var plan = new BlockPlan(stated.RequireHistory(), options, stated.Recipe.Options.Seed);
        var first = new ProgressPart(progress, 0, InSampleShare);
        Comparison inSample = Comparison.Run(stated.Problem, objectives, options.Comparison, first, token);
        var second = new ProgressPart(progress, InSampleShare, 1);
        HeldOutComparison result = new HeldOutRun(stated, inSample, plan, second, token).Run();
        result.IsMeanStated = options.Comparison.CommonMean is not null;
        result.Sentences = new VerdictSentences(result, stated, plan.Obstacle).All();
        progress?.Report(1);
        return result;
    }

    private sealed class ProgressPart(IProgress<double>? whole, double start, double end) : IProgress<double>
    {
        public void Report(double value) => whole?.Report(double.Lerp(start, end, value));
    }
}
