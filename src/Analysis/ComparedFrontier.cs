namespace PortfolioOpt.Analysis;

/// <summary>A point of a frontier, scored under every measure of a comparison.</summary>
/// <param name="Target">The mean asked for; null for the portfolio of least risk.</param>
/// <param name="Portfolio">The checked portfolio.</param>
/// <param name="Risks">Its risk under each of <see cref="Comparison.Measures"/>.</param>
/// <param name="Concentration">How widely it is spread.</param>
public sealed record ComparedPoint(ReturnTarget? Target, Portfolio Portfolio, IReadOnlyList<double> Risks, Concentration Concentration);

/// <summary>The frontier of one objective in a comparison.</summary>
/// <param name="Index">The position of the objective in <see cref="Comparison.Measures"/>.</param>
/// <param name="Points">The points, in the order of the targets.</param>
/// <param name="Notes">What a reader should know about the frontier as a whole.</param>
public sealed record ComparedFrontier(int Index, IReadOnlyList<ComparedPoint> Points, IReadOnlyList<string> Notes);

/// <summary>An objective of a comparison that has no answer.</summary>
/// <param name="Index">The position of the objective in <see cref="Comparison.Measures"/>.</param>
/// <param name="Failure">Why it has none.</param>
public sealed record UnansweredObjective(int Index, NoSolutionException Failure);
