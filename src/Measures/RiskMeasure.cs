namespace PortfolioOpt.Measures;

/// <summary>An idea of risk: a rule that gives outcomes a number, where higher is riskier. Derive from it to add your own.</summary>
public abstract record RiskMeasure
{
    /// <summary>The short name with any parameter, as <see cref="MeasureCatalog.Parse"/> reads it: <c>es:0.05</c>.</summary>
    public abstract string Key { get; }

    /// <summary>The name for people: <c>ES 5%</c>.</summary>
    public virtual string Title => Key;

    /// <summary>The risk, in the unit of the outcomes. Positive infinity where the measure has no finite value.</summary>
    public abstract double Evaluate(Outcomes outcomes);

    /// <summary>What a reader should know about the value for these outcomes, such as why it is infinite; usually null.</summary>
    public virtual string? Explain(Outcomes outcomes) => null;

    /// <summary>A warning if these scenarios are too few to estimate the measure well; otherwise null.</summary>
    public virtual string? WarnAbout(ScenarioSet scenarios) => null;

    /// <summary>Returns <see cref="Key"/>.</summary>
    public sealed override string ToString() => Key;
}
