using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// The sum of the weights. It is a row like any other, and the only place that knows its value. Because the sum is
/// fixed, engines may use it to centre a row or to carry a constant, through the methods here.
/// </summary>
/// <param name="Total">The sum, above 0.</param>
internal sealed record Budget(double Total) : PortfolioConstraint
{
    public static Budget FullyInvested { get; } = new(1);

    public override string Name => Invariant($"weights that sum to {Total}");

    public override void Restrict(RegionBuilder region) =>
        region.AddRow(this, [.. Enumerable.Repeat(1.0, region.Assets.Count)], Total, Total);

    public override Constraints AddTo(Constraints others) => others with { Budget = this };

    // It always binds, which tells a reader nothing.
    public override BindingLimit? BindingAt(PricedAnswer answer) => null;

    /// <summary>The coefficient that, added to that of every weight, adds this constant to a linear function.</summary>
    public double PerWeight(double constant) => constant / Total;

    /// <summary>The constant that a linear function gains if this is added to each of its coefficients.</summary>
    public double Times(double perWeight) => perWeight * Total;

    /// <summary>
    /// Corrects the prices of a region's rows for a multiple of the budget row that an engine has folded into another
    /// row or into its objective.
    /// </summary>
    /// <param name="region">The region that the prices belong to.</param>
    /// <param name="rowPrices">One price per row.</param>
    /// <param name="price">What the budget's price falls by.</param>
    public static void Unfold(Region region, double[] rowPrices, double price) =>
        rowPrices[Array.FindIndex(region.Rows, row => row.Owner is Budget)] -= price;
}
