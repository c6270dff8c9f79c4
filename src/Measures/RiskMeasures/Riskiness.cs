namespace PortfolioOpt.Measures;

/// <summary>Foster-Hart riskiness, with the part of its definition that gave it.</summary>
public sealed record Riskiness
{
    internal Riskiness(double value, RiskinessCase @case)
    {
        Value = value;
        Case = @case;
    }

    /// <summary>The critical wealth R.</summary>
    public double Value { get; internal init; }

    /// <summary>Which part of the definition applies.</summary>
    public RiskinessCase Case { get; }

    /// <summary>The case as a sentence for a reader.</summary>
    public string Reason =>
        Case switch
        {
            RiskinessCase.Root => "Foster-Hart riskiness is the root of E log(1 + X/R) = 0 above the worst loss.",
            RiskinessCase.WorstLoss => "Foster-Hart riskiness is the worst loss L, "
                + "because E log(1 + X/L) is not below 0, so that no root lies above L.",
            RiskinessCase.NoLoss => "Foster-Hart riskiness is 0 because the position never loses.",
            RiskinessCase.MeanNotPositive =>
                "Foster-Hart riskiness is infinite because the position can lose and its mean is not above 0.",
            _ => "Foster-Hart riskiness is infinite because the losses have no bound, "
                + "so that no wealth is safe from ruin.",
        };
}
