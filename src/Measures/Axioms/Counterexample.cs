namespace PortfolioOpt.Measures.Axioms;

/// <summary>Positions that break an axiom.</summary>
public sealed record Counterexample
{
    internal Counterexample(string statement, IReadOnlyList<Exhibit> positions)
    {
        Statement = statement;
        Positions = positions;
    }

    /// <summary>The violation in one sentence, with its figures.</summary>
    public string Statement { get; }

    /// <summary>The positions that the sentence names.</summary>
    public IReadOnlyList<Exhibit> Positions { get; }
}
