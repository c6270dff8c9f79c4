namespace PortfolioOpt.Measures;

/// <summary>
/// An idea of risk: a rule that gives outcomes a number, where higher is riskier. Derive from it to add your own.
/// </summary>
public abstract record RiskMeasure
{
    /// <summary>
    /// The short name with any parameter, as <see cref="MeasureCatalog.Parse"/> reads it: <c>es:0.05</c>.
    /// </summary>
    public abstract string Key { get; }

    /// <summary>The name for people: <c>ES 5%</c>.</summary>
    public virtual string Title => Key;

    /// <summary>
    /// The risk, in the unit of the outcomes. Positive infinity where the measure has no finite value.
    /// </summary>
    public abstract double Evaluate(Outcomes outcomes);

    /// <summary>
    /// The risk of a distribution, in its unit. Positive infinity where the measure has no finite value.
    /// </summary>
    /// <exception cref="InputException">
    /// The distribution has a continuous part, and the measure is defined only for discrete outcomes.
    /// </exception>
    public double Evaluate(Distribution distribution)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        return distribution.Outcomes is { } outcomes ? Evaluate(outcomes) : EvaluateContinuous(distribution);
    }

    /// <summary>
    /// What a reader should know about the value for these outcomes, such as why it is infinite; usually null.
    /// </summary>
    public virtual string? Explain(Outcomes outcomes) => null;

    /// <summary>
    /// What a reader should know about the value for this distribution, such as why it is infinite; usually null.
    /// </summary>
    public string? Explain(Distribution distribution)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        return distribution.Outcomes is { } outcomes ? Explain(outcomes) : ExplainContinuous(distribution);
    }

    /// <summary>A warning if these scenarios are too few to estimate the measure well; otherwise null.</summary>
    public virtual string? WarnAbout(ScenarioSet scenarios) => null;

    /// <summary>Returns <see cref="Key"/>.</summary>
    public sealed override string ToString() => Key;

    /// <summary>The risk of a distribution that has a continuous part. Unless overridden, it refuses.</summary>
    protected virtual double EvaluateContinuous(Distribution distribution) =>
        throw new InputException(
            $"{Title} is defined for a list of outcomes, not for a continuous distribution. "
                + "Give outcomes, or choose another measure."
        );

    /// <summary>
    /// The note on a distribution that has a continuous part. Unless overridden, it puts an infinite value down to the
    /// tails.
    /// </summary>
    protected virtual string? ExplainContinuous(Distribution distribution) =>
        double.IsPositiveInfinity(EvaluateContinuous(distribution))
            ? $"{Title} is infinite because the tails of the distribution are too heavy."
            : null;
}
