namespace PortfolioOpt.Analysis;

/// <summary>What becomes of a portfolio that is fitted again without the two rows on which it loses most.</summary>
public sealed class WorstRows
{
    private const double DecisiveShift = 0.25;

    internal WorstRows(IReadOnlyList<string> labels, double weightShift)
    {
        Labels = labels;
        WeightShift = weightShift;
    }

    /// <summary>The dates or labels of the rows, worst first.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Half the sum of absolute changes in the weights.</summary>
    public double WeightShift { get; }

    /// <summary>Whether the portfolio rests on these rows: without them, a quarter of it or more moves.</summary>
    public bool AreDecisive => WeightShift >= DecisiveShift;
}
