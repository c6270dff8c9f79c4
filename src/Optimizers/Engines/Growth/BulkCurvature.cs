using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// The <see cref="Curvature"/> of all scenarios under weights that stay fixed, so that it serves many Newton steps.
/// Assets can join it later.
/// </summary>
internal sealed class BulkCurvature
{
    private readonly double[][] columns;
    private readonly int threads;
    private readonly double total;

    // The position of each asset among the members, or -1.
    private readonly int[] positions;

    // For each member: its returns, their centre, and their products with those of the members up to itself.
    private readonly List<double[]> members;
    private readonly List<double> centres;
    private readonly List<double[]> products;

    /// <param name="problem">The problem.</param>
    /// <param name="assets">The first members.</param>
    /// <param name="weights">One per scenario. They are kept.</param>
    /// <param name="scratch">As long as the weights, and overwritten.</param>
    public BulkCurvature(ResolvedProblem problem, int[] assets, double[] weights, double[] scratch)
    {
        columns = problem.Scenarios.Columns;
        threads = problem.Source.Options.Threads;
        Weights = weights;
        members = [.. assets.Select(j => columns[j])];
        var curvature = Curvature.Of([.. members], weights, scratch, threads);
        total = curvature.Total;
        centres = [.. curvature.Centres];
        products = [.. curvature.Hessian];
        positions = [.. Enumerable.Repeat(-1, columns.Length)];
        for (int k = 0; k < assets.Length; k++)
        {
            positions[assets[k]] = k;
        }
    }

    public double[] Weights { get; }

    /// <summary>How many of these assets would have to join, each at the cost of a pass over the returns.</summary>
    public int CountMissing(int[] assets) => assets.Count(j => positions[j] < 0);

    /// <summary>The curvature of some assets under a multiple of the weights.</summary>
    public Curvature Of(int[] assets, double multiple, double[] scratch)
    {
        foreach (int j in assets.Where(j => positions[j] < 0))
        {
            Add(j, scratch);
        }

        int[] places = Array.ConvertAll(assets, j => positions[j]);
        double[] Row(int i)
        {
            double[] own = products[i];
            double[] row = new double[places.Length];
            for (int k = 0; k < row.Length; k++)
            {
                int j = places[k];
                row[k] = multiple * (j < own.Length ? own[j] : products[j][i]);
            }

            return row;
        }

        return new(multiple * total, Array.ConvertAll(places, i => centres[i]), Array.ConvertAll(places, Row));
    }

    // The weighted returns less their centre sum to 0, so the other factor of each product needs no centre.
    private void Add(int asset, double[] scratch)
    {
        double centre = Kernels.Dot(Weights, columns[asset]) / total;
        TensorPrimitives.AddMultiply(columns[asset], -centre, Weights, scratch);
        positions[asset] = members.Count;
        members.Add(columns[asset]);
        centres.Add(centre);
        products.Add(new double[members.Count]);
        Products.AddRows([.. members], scratch, products[^1], threads);
    }
}
