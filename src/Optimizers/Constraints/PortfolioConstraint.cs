using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>What a constraint limits. Binding limits are listed in this order.</summary>
internal enum ConstraintScope
{
    EachWeight,
    SomeWeights,
    WholePortfolio,
}

/// <summary>
/// One constraint of a mandate: its name, its bounds or rows, its place in a conflict and its cost where it binds.
/// <see cref="Compliance"/> tests it apart from all this, so that a fault here cannot pass the check.
/// </summary>
internal abstract record PortfolioConstraint
{
    /// <summary>What a conflict or a list of binding limits calls it.</summary>
    public abstract string Name { get; }

    /// <summary>False at the setting that limits nothing.</summary>
    public virtual bool IsSet => true;

    /// <summary>What is wrong with its setting, as a sentence for the user; null if nothing is.</summary>
    public virtual string? Fault => null;

    public virtual ConstraintScope Scope => ConstraintScope.WholePortfolio;

    /// <summary>
    /// For each asset, the weight at which the constraint has a kink; null if it has none. See <see cref="Segments"/>.
    /// </summary>
    public virtual double[]? Kinks => null;

    /// <summary>Adds its bounds and rows, if it is linear in whole weights.</summary>
    public virtual void Restrict(RegionBuilder region) { }

    /// <summary>Its row, if it is linear only in the pieces of weights between <see cref="Kinks"/>.</summary>
    public virtual Row? RowOnPieces(Segments segments) => null;

    /// <summary>Some settings with this constraint added, for trying which subsets of a mandate conflict.</summary>
    public abstract Constraints AddTo(Constraints others);

    /// <summary>Its name and cost if the answer meets it with nothing to spare; otherwise null.</summary>
    public abstract BindingLimit? BindingAt(PricedAnswer answer);
}
