namespace PortfolioOpt.Analysis;

/// <summary>A point of a frontier, scored under every measure of a comparison.</summary>
public sealed record ComparedPoint
{
    internal ComparedPoint(
        ReturnTarget? target,
        Portfolio portfolio,
        IReadOnlyList<double> risks,
        Concentration concentration
    )
    {
        Target = target;
        Portfolio = portfolio;
        Risks = risks;
        Concentration = concentration;
    }

    /// <summary>The mean asked for; null for the portfolio of least risk.</summary>
    public ReturnTarget? Target { get; }

    /// <summary>The checked portfolio.</summary>
    public Portfolio Portfolio { get; }

    /// <summary>Its risk under each of <see cref="Comparison.Measures"/>.</summary>
    public IReadOnlyList<double> Risks { get; }

    /// <summary>How widely it is spread.</summary>
    public Concentration Concentration { get; }
}

/// <summary>The frontier of one objective in a comparison.</summary>
public sealed record ComparedFrontier
{
    internal ComparedFrontier(int index, IReadOnlyList<ComparedPoint> points, IReadOnlyList<string> notes)
    {
        MeasureIndex = index;
        Points = points;
        Notes = notes;
    }

    /// <summary>The position of the objective in <see cref="Comparison.Measures"/>.</summary>
    public int MeasureIndex { get; }

    /// <summary>The points, in the order of the targets.</summary>
    public IReadOnlyList<ComparedPoint> Points { get; }

    /// <summary>What a reader should know about the frontier as a whole.</summary>
    public IReadOnlyList<string> Notes { get; }
}

/// <summary>An objective of a comparison that has no answer.</summary>
public sealed record UnansweredObjective
{
    internal UnansweredObjective(int index, NoSolutionException failure)
    {
        MeasureIndex = index;
        Failure = failure;
    }

    /// <summary>The position of the objective in <see cref="Comparison.Measures"/>.</summary>
    public int MeasureIndex { get; }

    /// <summary>Why it has none.</summary>
    public NoSolutionException Failure { get; }
}
