namespace PortfolioOpt.Optimizers;

/// <summary>A linear limit <c>Min ≤ Coefficients · w ≤ Max</c>, with a coefficient per asset.</summary>
internal readonly record struct Row(double[] Coefficients, double Min, double Max)
{
    /// <summary>The constraint that the row stands for; null for an engine's own row.</summary>
    public PortfolioConstraint? Owner { get; init; }

    /// <summary>The number by which that constraint was divided.</summary>
    public double Size { get; init; } = 1;

    /// <summary>A row that limits nothing until its limits are set.</summary>
    public static Row Free(double[] coefficients) =>
        new(coefficients, double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>
/// The allowed weights as engines see them: a bound per asset and a few rows, each scaled to a largest coefficient
/// of 1.
/// </summary>
internal sealed record Region(double[] Lower, double[] Upper, Row[] Rows)
{
    public int AssetCount => Lower.Length;

    public bool HasCrossedLimits =>
        Lower.Zip(Upper).Any(bound => bound.First > bound.Second) || Rows.Any(row => row.Min > row.Max);

    /// <summary>Whether some weight has no floor. Otherwise the budget caps every weight too.</summary>
    public bool HasUnlimitedShorts => Lower.Contains(double.NegativeInfinity);

    public Region With(Row row) => this with { Rows = [.. Rows, row] };

    /// <summary>The part in which no weight is further than this from 0.</summary>
    public Region Boxed(double reach) =>
        this with
        {
            Lower = Array.ConvertAll(Lower, bound => Math.Max(bound, -reach)),
            Upper = Array.ConvertAll(Upper, bound => Math.Min(bound, reach)),
        };

    /// <summary>
    /// Moves weights that only rounding keeps off a bound, or off 0, onto it. Returns the same array.
    /// </summary>
    public double[] Snap(double[] weights)
    {
        for (int j = 0; j < weights.Length; j++)
        {
            if (weights[j] < Lower[j] + Tolerance.Snap)
            {
                weights[j] = Lower[j];
            }
            else if (weights[j] > Upper[j] - Tolerance.Snap)
            {
                weights[j] = Upper[j];
            }
            else if (Math.Abs(weights[j]) < Tolerance.Snap)
            {
                weights[j] = 0;
            }
        }

        return weights;
    }
}
