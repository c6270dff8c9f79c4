namespace PortfolioOpt.Measures.Axioms;

/// <summary>One position of a counterexample.</summary>
public sealed record Exhibit
{
    internal Exhibit(string name, Outcomes outcomes, double risk)
    {
        Name = name;
        Outcomes = outcomes;
        Risk = risk;
    }

    /// <summary>Its name in the statement, such as <c>X + Y</c>.</summary>
    public string Name { get; }

    /// <summary>Its outcomes, by scenario.</summary>
    public Outcomes Outcomes { get; }

    /// <summary>The measure's value for those outcomes.</summary>
    public double Risk { get; }
}
