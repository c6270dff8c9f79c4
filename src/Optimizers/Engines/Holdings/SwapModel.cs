using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>What is known around a portfolio, on the pieces of its weights.</summary>
/// <param name="Trial">The portfolio.</param>
/// <param name="Held">The piece through which each holding shrinks.</param>
/// <param name="Gradients">Samples of the gradient of its risk.</param>
/// <param name="Mean">The mean of its returns, if the risk may depend on that, and otherwise 0.</param>
/// <param name="Rows">The constraints, as limits on the change from it.</param>
internal sealed record Surroundings(Trial Trial, int[] Held, double[][] Gradients, double Mean, Row[] Rows);

/// <summary>A row a that does not bind.</summary>
/// <param name="Rates">Its row of the <see cref="SwapTable"/>.</param>
/// <param name="Min">The least change that it allows.</param>
/// <param name="Max">The largest.</param>
/// <param name="Give">aᵀPa: how far the holdings move it under a unit force.</param>
internal readonly record struct LooseRow(double[] Rates, double Min, double Max, double Give);

/// <summary>
/// The risk and the constraints around one portfolio, as one eliminated <see cref="SwapTable"/>. The curvature is a
/// multiple of the covariance, which is exact for volatility and a guide for other measures. Stiff springs hold the
/// rows that bind. Softer ones stand for weights on a bound and for the kinks of the measure, which a move may leave.
/// </summary>
internal sealed class SwapModel
{
    // The stiffness of each kind of spring, as a multiple of the average variance of the holdings. The ridge keeps
    // duplicate assets apart.
    private const double RowStiffness = 1e7;
    private const double SoftBound = 3;
    private const double FirmBound = 1e3;
    private const double Ridge = 1e-6;

    // The curvature at kinks, as a multiple of the covariance of the sampled gradients divided by the risk.
    private const double KinkStiffness = 15;

    private readonly HoldingLimits limits;
    private readonly double boundStiffness;

    /// <param name="limits">The limits on holdings.</param>
    /// <param name="covariance">The covariance.</param>
    /// <param name="around">The portfolio and its surroundings.</param>
    /// <param name="isFirm">
    /// Whether weights all but stay on their bounds. That overrates the cost of a move that would free them, and
    /// otherwise the model may press them through their bounds, so a search needs both.
    /// </param>
    public SwapModel(HoldingLimits limits, CovarianceRows covariance, Surroundings around, bool isFirm)
    {
        this.limits = limits;
        boundStiffness = isFirm ? FirmBound : SoftBound;
        From = around.Trial;
        int[] held = around.Held;
        Table = new SwapTable(covariance, [.. held, .. limits.EntrantPieces], held.Length);
        double leastVariance = Ridge * (covariance.Variances.Max() is > 0 and double largest ? largest : 1);
        double typical = Math.Max(held.Average(piece => covariance.Variances[piece]), leastVariance);
        double variance = Math.Max(VarianceOf(From.Weights), leastVariance);

        double[] gradient = GradientSampler.MeanOf(around.Gradients);
        Unit = CurvatureOf(around, gradient, variance);
        Slopes = Table.AddLinear(Array.ConvertAll(gradient, slope => slope / Unit));
        AddKinks(around.Gradients, gradient, variance);

        Springs = [.. held.Select((piece, i) => typical * StiffnessOf(From.Holdings[i], From.Weights[i], piece))];
        AddToDiagonal(Ridge * typical);
        foreach (Row row in around.Rows.Where(Binds))
        {
            Table.AddSpring(row.Coefficients, RowStiffness * typical);
        }

        Row[] loose = Array.FindAll(around.Rows, row => !Binds(row));
        double[][] rates = Array.ConvertAll(loose, row => Table.AddLinear(row.Coefficients));
        Table.Eliminate();
        LooseRows = [.. loose.Zip(rates, (row, own) => Loose(row, own, held, typical))];
    }

    /// <summary>The portfolio.</summary>
    public Trial From { get; }

    public SwapTable Table { get; }

    /// <summary>The risk for which a cost of 1 in the table stands.</summary>
    public double Unit { get; }

    /// <summary>For a holding, its step to the model's own optimum. For an entrant, its reduced cost there.</summary>
    public double[] Slopes { get; }

    /// <summary>The stiffness with which each holding keeps its weight.</summary>
    public double[] Springs { get; }

    public LooseRow[] LooseRows { get; }

    private static bool Binds(Row change) => change.Min > -PricedAnswer.Tight || change.Max < PricedAnswer.Tight;

    // The multiple of the covariance. A measure that is k · σ, perhaps less the mean, has the curvature k / σ.
    private static double CurvatureOf(Surroundings around, double[] gradient, double variance)
    {
        double slope = around.Held.Zip(around.Trial.Weights, (piece, weight) => gradient[piece] * weight).Sum();
        double spread = Math.Max(Math.Abs(slope), Math.Abs(slope + around.Mean));
        return (spread > 0 ? spread : Math.Sqrt(variance)) / variance;
    }

    // The give has a floor, for a row in which no holding has a part.
    private static LooseRow Loose(Row row, double[] rates, int[] held, double typical)
    {
        double give = -held.Select((piece, i) => rates[i] * row.Coefficients[piece]).Sum();
        return new LooseRow(rates, row.Min, row.Max, Math.Max(give, 1 / (RowStiffness * typical)));
    }

    private double VarianceOf(double[] weights) =>
        weights.Zip(Table.Rows, (weight, row) => weight * Kernels.Dot(weights, row)).Sum();

    // Gradients on both sides of a kink differ along its normal.
    private void AddKinks(double[][] samples, double[] mean, double variance)
    {
        if (samples.Length == 1)
        {
            return;
        }

        foreach (double[] sample in samples)
        {
            Kernels.AddScaled(-1, mean, sample);
            Table.AddSpring(sample, KinkStiffness / (Unit * Unit * variance * samples.Length));
        }
    }

    private void AddToDiagonal(double ridge)
    {
        for (int i = 0; i < Springs.Length; i++)
        {
            Table.Rows[i][i] += Springs[i];
        }

        for (int c = Springs.Length; c < Table.Curvatures.Length; c++)
        {
            Table.Curvatures[c] += ridge;
        }
    }

    private double StiffnessOf(Holding holding, double weight, int piece)
    {
        (double min, double max) = limits.RangeOf(holding);
        if (max - min < Tolerance.Constraint)
        {
            return RowStiffness;
        }

        (double start, double end) = limits.SpanOf(holding.Asset, piece);
        double room = Math.Min(weight - Math.Max(min, start), Math.Min(max, end) - weight);
        return room < Tolerance.Constraint ? boundStiffness : Ridge;
    }
}
