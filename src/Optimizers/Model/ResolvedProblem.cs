using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Simplex;

namespace PortfolioOpt.Optimizers.Model;

/// <summary>A problem whose names are joined and whose constraints are known to be feasible. Engines only read it.</summary>
internal sealed class ResolvedProblem
{
    // Means far below the returns are rounding noise, which must not be scaled up to look like differences.
    private const double LeastMeanScale = 1e-3;

    private readonly ScenarioSet? scenarios;
    private CovarianceMatrix? covariance;

    /// <exception cref="NoSolutionException">The constraints conflict.</exception>
    public ResolvedProblem(PortfolioProblem source)
    {
        Source = source;
        Region = Region.Of(source.Assets, source.Constraints);
        Start = LinearProgram.FeasiblePoint(Region) ?? throw ConflictFinder.Explain(source.Assets, source.Constraints);
        scenarios = source.Scenarios?.Possible();
        covariance = source.Covariance;
        Means = source.Means.Values.ToArray();

        double meanSquare = scenarios is null
            ? Enumerable.Range(0, Means.Length).Average(j => Covariance[j, j])
            : scenarios.Columns.Average(column => TensorPrimitives.SumOfSquares<double>(column)) / scenarios.Count;
        ReturnScale = !double.IsFinite(meanSquare) ? throw new InputException("The returns are too large to square. Give them in a larger unit.")
            : meanSquare > 0 ? Math.Sqrt(meanSquare) : 1;
        MeanScale = Math.Max(Kernels.Largest(Means), LeastMeanScale * ReturnScale);
        ScaledMeans = Array.ConvertAll(Means, mean => mean / MeanScale);

        double[]? lowest = LinearProgram.Maximise(Region, Array.ConvertAll(ScaledMeans, mean => -mean), Start);
        double[]? highest = LinearProgram.Maximise(Region, ScaledMeans, Start);
        LowestMean = lowest is null ? double.NegativeInfinity : MeanOf(lowest);
        HighestMean = highest is null ? double.PositiveInfinity : MeanOf(highest);
    }

    public PortfolioProblem Source { get; }

    public Region Region { get; }

    /// <summary>Weights that meet the constraints.</summary>
    public double[] Start { get; }

    /// <summary>The scenarios that have a positive probability.</summary>
    public ScenarioSet Scenarios => scenarios ?? throw new InvalidOperationException("The problem has no scenarios.");

    /// <summary>The given covariance, or else that of the scenarios, computed once when first needed.</summary>
    public CovarianceMatrix Covariance => covariance ??= Scenarios.Covariance();

    public double[] Means { get; }

    /// <summary>The means divided by <see cref="MeanScale"/>.</summary>
    public double[] ScaledMeans { get; }

    /// <summary>The typical size of a return.</summary>
    public double ReturnScale { get; }

    /// <summary>The size of the largest mean.</summary>
    public double MeanScale { get; }

    public double LowestMean { get; }

    public double HighestMean { get; }

    public double MeanOf(ReadOnlySpan<double> weights) => Kernels.Dot(Means, weights);

    /// <summary>The mean to solve for: the target's own, or the end of the attainable range that it misses only by rounding.</summary>
    /// <exception cref="NoSolutionException">No portfolio has that mean.</exception>
    public double Reach(ReturnTarget target)
    {
        double slack = Tolerance.Constraint / 2 * MeanScale;
        if (target.Mean <= HighestMean + slack && (!target.IsExact || target.Mean >= LowestMean - slack))
        {
            return Math.Max(LowestMean, Math.Min(target.Mean, HighestMean));
        }

        string range = double.IsInfinity(LowestMean) ? Invariant($"up to {HighestMean:G12}")
            : double.IsInfinity(HighestMean) ? Invariant($"from {LowestMean:G12} upward")
            : Invariant($"from {LowestMean:G12} to {HighestMean:G12}");
        throw new NoSolutionException(
            NoSolutionReason.Infeasible,
            Invariant($"No portfolio has a mean of {target.Mean}: the attainable range is {range} per period. Choose a target in that range, or loosen the constraints."));
    }
}
