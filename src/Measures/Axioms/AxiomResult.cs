namespace PortfolioOpt.Measures.Axioms;

/// <summary>What a search for a violation of one axiom found. Finding none proves nothing.</summary>
public sealed record AxiomResult
{
    internal AxiomResult(Axiom axiom, int trials, Counterexample? counterexample)
    {
        Axiom = axiom;
        Trials = trials;
        Counterexample = counterexample;
    }

    /// <summary>The axiom.</summary>
    public Axiom Axiom { get; }

    /// <summary>
    /// The number of cases tried to which the axiom applied and that the measure could evaluate. It is 0 for convex
    /// level sets if the measure depends on the order or the number of the scenarios.
    /// </summary>
    public int Trials { get; }

    /// <summary>A violation, made as small as the search could; null if none was found.</summary>
    public Counterexample? Counterexample { get; }
}
