namespace PortfolioOpt.Analysis;

/// <summary>
/// Risk along the mixes of two portfolios. A convex measure has one local minimum there; each further one can trap an
/// optimizer. Immutable.
/// </summary>
public sealed class RiskLine
{
    private const int Steps = 200;

    private RiskLine(Portfolio from, Portfolio to)
    {
        From = from;
        To = to;
    }

    /// <summary>The portfolio at share 0.</summary>
    public Portfolio From { get; }

    /// <summary>The portfolio at share 1.</summary>
    public Portfolio To { get; }

    /// <summary>The share of <see cref="To"/> in each mix: 201 even steps from 0 to 1.</summary>
    public IReadOnlyList<double> Shares { get; } =
    [.. Enumerable.Range(0, Steps + 1).Select(step => (double)step / Steps)];

    /// <summary>For each measure, the risk of each mix.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Risks { get; private set; } = [];

    /// <summary>
    /// For each measure, the positions in <see cref="Shares"/> from which the risk rises on every side. A flat floor
    /// counts once, at its start.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>> LocalMinima { get; private set; } = [];

    /// <summary>Scores the mixes of two portfolios of a problem under each measure.</summary>
    /// <exception cref="InputException">The problem has no scenarios.</exception>
    public static RiskLine Between(
        Portfolio from,
        Portfolio to,
        PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> measures,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        ArgumentNullException.ThrowIfNull(problem);
        double scale = Rounding.ScaleOf(problem.RequireScenarios());
        var line = new RiskLine(from, to);
        double[] RisksAt(int step) => problem.RisksOf(measures, line.WeightsAt(line.Shares[step]));
        double[][] rows = Jobs.Map(Steps + 1, RisksAt, problem.Options.Threads, null, cancellationToken);
        line.Risks = [.. measures.Select((_, m) => Array.ConvertAll(rows, row => row[m]))];
        line.LocalMinima = [.. line.Risks.Select(risks => Minima(risks, scale))];
        return line;
    }

    /// <summary>
    /// Finds two optimal portfolios and scores their mixes. The ends are the least-risk portfolios of the first two
    /// measures that have one, with VaR and then ES put first. If only one has, the far end is its portfolio halfway up
    /// its frontier.
    /// </summary>
    /// <param name="problem">The data, constraints and settings.</param>
    /// <param name="measures">The measures.</param>
    /// <param name="notices">
    /// Receives a line for each measure that was tried and has no portfolio. Show them to the user.
    /// </param>
    /// <param name="progress">Receives the progress of each solve.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>Null if no measure has a portfolio.</returns>
    /// <exception cref="NoSolutionException">The constraints conflict.</exception>
    public static RiskLine? BetweenOptima(
        PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> measures,
        ICollection<string> notices,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(notices);

        // Conflicting constraints fail every measure alike, so they are thrown here and not noted for each.
        _ = problem.AttainableMeans;
        List<Portfolio> ends = [];
        foreach (RiskMeasure measure in measures.Distinct().OrderBy(PlaceAsEnd).TakeWhile(_ => ends.Count < 2))
        {
            try
            {
                ends.Add(problem.Optimize(measure, null, progress, cancellationToken));
            }
            catch (Exception failure) when (failure is NoSolutionException or InputException)
            {
                notices.Add($"{measure.Title} gives no end for the line between two portfolios. {failure.Message}");
            }
        }

        if (ends is [var only])
        {
            double top = problem.EndsOf(only.Objective, progress, cancellationToken).Top ?? only.Mean;
            var halfway = ReturnTarget.AtLeast((only.Mean + top) / 2);
            ends.Add(problem.Optimize(only.Objective, halfway, progress, cancellationToken));
        }

        return ends is [var from, var to] ? Between(from, to, problem, measures, cancellationToken) : null;
    }

    /// <summary>The weights of the mix with this share of <see cref="To"/>.</summary>
    public AssetVector WeightsAt(double share)
    {
        double[] mixed = [.. From.Weights.Select(weight => double.Lerp(weight.Value, To.Weights[weight.Key], share))];
        return new AssetVector(From.Weights.Assets, mixed);
    }

    private static int PlaceAsEnd(RiskMeasure measure) =>
        measure switch
        {
            ValueAtRisk => 0,
            ExpectedShortfall => 1,
            _ => 2,
        };

    // Moves no larger than rounding are ignored. The start counts as a descent, so that an end can be a minimum.
    private static int[] Minima(IReadOnlyList<double> risks, double scale)
    {
        List<int> minima = [];
        int lastMove = 0;
        bool falling = true;
        for (int i = 1; i < risks.Count; i++)
        {
            bool up = Rounding.IsAbove(risks[i], risks[lastMove], scale);
            bool down = Rounding.IsAbove(risks[lastMove], risks[i], scale);
            if (falling && up)
            {
                minima.Add(lastMove);
            }

            if (up || down)
            {
                lastMove = i;
                falling = down;
            }
        }

        if (falling)
        {
            minima.Add(lastMove);
        }

        return [.. minima.Where(i => double.IsFinite(risks[i]))];
    }
}
