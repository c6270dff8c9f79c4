namespace PortfolioOpt.Optimizers;

/// <summary>A region on whole weights that starts without any limit, and that constraints narrow in turn.</summary>
internal sealed class RegionBuilder(AssetList assets)
{
    private readonly double[] lower = [.. Enumerable.Repeat(double.NegativeInfinity, assets.Count)];
    private readonly double[] upper = [.. Enumerable.Repeat(double.PositiveInfinity, assets.Count)];
    private readonly List<Row> rows = [];

    public AssetList Assets => assets;

    /// <summary>Narrows the bounds of every weight.</summary>
    public void BoundAll(double min = double.NegativeInfinity, double max = double.PositiveInfinity)
    {
        for (int j = 0; j < lower.Length; j++)
        {
            Narrow(j, min, max);
        }
    }

    /// <summary>Narrows the bounds of one weight to <c>min ≤ coefficient · weight ≤ max</c>.</summary>
    public void Bound(int asset, double coefficient, double min, double max)
    {
        bool keepsOrder = coefficient > 0;
        Narrow(asset, (keepsOrder ? min : max) / coefficient, (keepsOrder ? max : min) / coefficient);

        // Dividing by the coefficient can cross two limits that meet, as 3w >= 0.3 and w <= 0.1 do.
        if (Math.Abs(lower[asset] - upper[asset]) < Tolerance.Snap)
        {
            upper[asset] = lower[asset];
        }
    }

    /// <summary>Fixes some weights, whatever their bounds were.</summary>
    public void Fix(AssetVector weights)
    {
        foreach ((string asset, double weight) in weights)
        {
            int j = assets.Find(asset, "Frozen holdings");
            lower[j] = weight;
            upper[j] = weight;
        }
    }

    /// <summary>Adds <c>min ≤ coefficients · weights ≤ max</c>, scaled to a largest coefficient of 1.</summary>
    public void AddRow(PortfolioConstraint owner, double[] coefficients, double min, double max)
    {
        double largest = Kernels.Largest(coefficients);
        double size = largest > 0 ? largest : 1;
        double[] scaled = Array.ConvertAll(coefficients, coefficient => coefficient / size);
        rows.Add(new Row(scaled, min / size, max / size) { Owner = owner, Size = size });
    }

    public Region Build() => new(lower, upper, [.. rows]);

    private void Narrow(int asset, double min, double max)
    {
        lower[asset] = Math.Max(lower[asset], min);
        upper[asset] = Math.Min(upper[asset], max);
    }
}
