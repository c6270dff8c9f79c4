using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Sequential;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>Each limit on risk as one row: its tangent at some weights. Not for several threads.</summary>
internal sealed class LimitTangents(ResolvedProblem problem)
{
    private readonly Term[] limits = Term.LimitsOf(problem);

    /// <summary>
    /// A row per limit, in units of the typical return. Every portfolio within the limit meets it, and it limits
    /// nothing where the measure has no tangent.
    /// </summary>
    public Row[] At(double[] weights) => Array.ConvertAll(limits, limit => Tangent(limit, weights));

    private Row Tangent(Term limit, double[] weights)
    {
        double cap = limit.Cap!.Value;
        var plane = TangentPlane.At(problem, limit.Formulation, weights, limit.RiskOf(weights), cap).Function;
        double unit = plane.Divisor * problem.ReturnScale;
        double max = ((cap * plane.Divisor) - plane.Constant) / unit;
        return plane.Costs is null || !double.IsFinite(max)
            ? Row.Free(new double[weights.Length])
            : new Row(Array.ConvertAll(plane.Costs, cost => cost / unit), double.NegativeInfinity, max);
    }
}
