namespace PortfolioOpt.Optimizers;

/// <summary>A linear limit <c>Min ≤ Coefficients · w ≤ Max</c>, with a coefficient per asset.</summary>
internal readonly record struct Row(double[] Coefficients, double Min, double Max)
{
    /// <summary>The user's constraint that the row stands for, if any.</summary>
    public object? Owner { get; init; }

    /// <summary>The number by which that constraint was divided.</summary>
    public double Size { get; init; } = 1;
}

/// <summary>
/// The allowed weights as engines see them: a bound per asset and a few rows, each scaled to a largest
/// coefficient of 1. The first row is the budget.
/// </summary>
internal sealed record Region(double[] Lower, double[] Upper, Row[] Rows)
{
    public int AssetCount => Lower.Length;

    public bool HasCrossedLimits =>
        Lower.Zip(Upper).Any(bound => bound.First > bound.Second) || Rows.Any(row => row.Min > row.Max);

    /// <summary>Joins the rules to the assets by name. A rule on one asset becomes part of its bounds.</summary>
    public static Region Of(AssetList assets, Constraints constraints)
    {
        double[] Filled(double value) => [.. Enumerable.Repeat(value, assets.Count)];
        double[] lower = Filled(constraints.MinWeight);
        double[] upper = Filled(constraints.MaxWeight);
        List<Row> rows = [new Row(Filled(1), 1, 1)];
        foreach (LinearRule rule in constraints.Rules)
        {
            double[] a = rule.Coefficients.AlignTo(assets, rule.Name, missing: 0).Values.ToArray();
            int first = Array.FindIndex(a, x => x != 0);
            if (first >= 0 && first == Array.FindLastIndex(a, x => x != 0))
            {
                lower[first] = Math.Max(lower[first], (a[first] > 0 ? rule.Min : rule.Max) / a[first]);
                upper[first] = Math.Min(upper[first], (a[first] > 0 ? rule.Max : rule.Min) / a[first]);

                // Dividing by the coefficient can cross two limits that meet, as 3w >= 0.3 and w <= 0.1 do.
                upper[first] = Math.Abs(lower[first] - upper[first]) < Tolerance.Snap ? lower[first] : upper[first];
            }
            else
            {
                double size = first < 0 ? 1 : Kernels.Largest(a);
                rows.Add(
                    new Row(Array.ConvertAll(a, x => x / size), rule.Min / size, rule.Max / size)
                    {
                        Owner = rule,
                        Size = size,
                    }
                );
            }
        }

        return new Region(lower, upper, [.. rows]);
    }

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
            double w = weights[j];
            weights[j] =
                w < Lower[j] + Tolerance.Snap ? Lower[j]
                : w > Upper[j] - Tolerance.Snap ? Upper[j]
                : Math.Abs(w) < Tolerance.Snap ? 0
                : w;
        }

        return weights;
    }
}
