namespace PortfolioOpt.Optimizers;

/// <summary>The linear part of some constraints, as a region over pieces of weights.</summary>
internal sealed class ResolvedConstraints
{
    /// <param name="problem">Gives the assets, the current holdings and the cost of trading.</param>
    /// <param name="settings">The problem's constraints, or some of them.</param>
    /// <exception cref="InputException">A setting is out of range, or names an unknown asset.</exception>
    public ResolvedConstraints(PortfolioProblem problem, Constraints settings)
    {
        All = ConstraintCatalog.Of(problem, settings);
        var whole = new RegionBuilder(problem.Assets);
        List<double[]> kinks = [];
        foreach (PortfolioConstraint constraint in All)
        {
            constraint.Restrict(whole);
            if (constraint.Kinks is { } own)
            {
                kinks.Add(own);
            }
        }

        if (settings.Frozen is { } frozen)
        {
            whole.Fix(frozen);
        }

        // The cost of trading has a kink at each current holding.
        if (problem is { CostRate: > 0, Current: { } current })
        {
            kinks.Add(current.Values.ToArray());
        }

        Whole = whole.Build();
        Segments = new Segments(Whole, kinks);
        Region = Segments.Split(Whole);
        foreach (PortfolioConstraint constraint in All)
        {
            if (constraint.RowOnPieces(Segments) is { } row)
            {
                Region = Region.With(row);
            }
        }
    }

    /// <summary>Every constraint that is set, linear or not.</summary>
    public IReadOnlyList<PortfolioConstraint> All { get; }

    /// <summary>The bounds and rows on whole weights.</summary>
    public Region Whole { get; }

    public Segments Segments { get; }

    /// <summary>All bounds and rows, on the pieces.</summary>
    public Region Region { get; }
}
