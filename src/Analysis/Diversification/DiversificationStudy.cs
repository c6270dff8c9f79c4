namespace PortfolioOpt.Analysis;

/// <summary>Whether each measure rewards diversification on the scenarios of a problem.</summary>
internal sealed class DiversificationStudy
{
    private readonly PortfolioProblem problem;
    private readonly List<string> notices = [];

    /// <summary>Runs the three checks.</summary>
    /// <param name="problem">The problem, which has scenarios.</param>
    /// <param name="measures">The measures to check.</param>
    /// <param name="draws">The random portfolios of each size.</param>
    /// <param name="progress">Is told the step in hand, and the share of it that is done.</param>
    /// <param name="token">Stops the work.</param>
    public DiversificationStudy(
        PortfolioProblem problem,
        IReadOnlyList<NamedMeasure> measures,
        int draws,
        Action<string, double> progress,
        CancellationToken token
    )
    {
        this.problem = problem;
        Measures = measures;
        Draws = draws;

        RiskMeasure[] risks = [.. measures.Select(each => each.Measure)];
        var solving = new Listener<SolveProgress>(step => progress(step.Objective.Title, step.Fraction));
        var pairing = new Listener<double>(done => progress("Pairs", done));
        var drawing = new Listener<double>(done => progress("Random portfolios", done));
        Line = RiskLine.BetweenOptima(problem, risks, notices, solving, token);
        Pairs = RiskyPair.Find(problem, risks, pairing, token);
        Holdings = HoldingsRisk.Curve(problem, risks, draws, problem.Options.Seed, drawing, token);
    }

    public IReadOnlyList<NamedMeasure> Measures { get; }

    public int Draws { get; }

    /// <summary>The risk along the line between two optimal portfolios; null where there are no two.</summary>
    public RiskLine? Line { get; }

    /// <summary>For each measure, the pairs whose mix is riskier than the mean of its parts, worst first.</summary>
    public IReadOnlyList<IReadOnlyList<RiskyPair>> Pairs { get; }

    public long PairsTested => problem.Assets.Count * (problem.Assets.Count - 1L) / 2;

    /// <summary>The risk of random, equally weighted portfolios of each size.</summary>
    public IReadOnlyList<HoldingsRisk> Holdings { get; }

    /// <summary>What the user should know about the line, its ends, and any risk that is not finite.</summary>
    public IReadOnlyList<string> Notes()
    {
        List<string> notes = [.. notices];
        Portfolio[] ends = Line is null ? [] : [Line.From, Line.To];
        foreach (Portfolio end in ends)
        {
            notes.AddRange(end.Notes.Select(note => $"{end.Objective.Title} portfolio: {note}"));
        }

        notes.AddRange(Measures.Where((_, m) => HasRiskNotFinite(m)).Select(WhyNotFinite));
        return notes;
    }

    private bool HasRiskNotFinite(int m) =>
        Holdings
            .Select(row => row.Bands[m].High)
            .Concat(Pairs[m].Select(pair => pair.RiskOfMix))
            .Concat(Line?.Risks[m] ?? [])
            .Any(risk => !double.IsFinite(risk));

    // If any portfolio shows the reason, it is the one that holds only the asset of the lowest mean.
    private string WhyNotFinite(NamedMeasure measure)
    {
        string worstAsset = problem.Scenarios!.Means.MinBy(mean => mean.Value).Key;
        RiskScores scores = RiskScores.Of(problem, [measure], new AssetVector([worstAsset], [1]));
        return $"Some of the portfolios have no finite {measure.Title}. {scores.Notes.FirstOrDefault()}".TrimEnd();
    }

    // Unlike Progress<T>, it reports at once, on the thread that does the work.
    private sealed class Listener<T>(Action<T> report) : IProgress<T>
    {
        public void Report(T value) => report(value);
    }
}
