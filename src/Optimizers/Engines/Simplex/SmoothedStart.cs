using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// A start near the optimum, for a program in which many weights are off their bounds. From afar the simplex would
/// take some fifteen pivots per weight. Newton's method on the <see cref="SmoothedTail"/> moves all weights at once,
/// while the band narrows to little more than the scenarios that the optimum holds at z.
/// </summary>
/// <remarks>The start affects the time of a solve, never its optimum.</remarks>
internal sealed class SmoothedStart
{
    private const int MostSteps = 40;

    // The scenarios in the band per free variable: at first, at the end, and the factor from one to the next.
    private const double WidestBand = 5;
    private const double NarrowestBand = 2;
    private const double Narrowing = 0.65;

    // The band narrows after a step that keeps in it this share of the scenarios that are in it before or after.
    private const double SettledShare = 0.75;

    // The number in the band may miss the one wanted by this share.
    private const double BandTolerance = 0.1;
    private const int MostFittings = 8;

    // Weights beyond this hint at an arbitrage, which is left to the simplex.
    private const double LargestMove = 1e3;

    // The scenarios of the band whose losses are copied together.
    private const int CopiedAtOnce = 512;

    private readonly Vertex vertex;
    private readonly LossTable losses;
    private readonly SmoothedTail tail;
    private readonly int threads;

    // The bounds and rows on the weights and z.
    private readonly Region region;
    private readonly int[] variables;
    private readonly double[][] copies;

    // The dual weights at which the gradient was last summed.
    private readonly double[] summedWeights;
    private readonly double[] gradient;
    private double[] x = [];

    /// <param name="vertex">The program, which is only read.</param>
    /// <param name="caps">The caps of the first so many scenarios, on which the start is sought.</param>
    /// <param name="threads">The threads for products with the returns.</param>
    public SmoothedStart(Vertex vertex, ReadOnlySpan<double> caps, int threads)
    {
        this.vertex = vertex;
        this.threads = threads;
        KinkMatrix matrix = vertex.Matrix;
        losses = matrix.Losses;
        tail = new SmoothedTail(caps);
        Row WithThreshold(Row row, int i) =>
            row with
            {
                Coefficients = matrix.Row(matrix.ScenarioCount + i)[..matrix.VariableCount],
            };
        static bool HasLimit(Row row) => double.IsFinite(row.Min) || double.IsFinite(row.Max);
        region = new Region(vertex.Lower, vertex.Upper, [.. vertex.Rows.Select(WithThreshold).Where(HasLimit)]);
        variables = [.. Enumerable.Range(0, matrix.VariableCount).Where(j => vertex.Lower[j] < vertex.Upper[j])];
        copies = Array.ConvertAll(variables, _ => new double[CopiedAtOnce]);
        summedWeights = new double[caps.Length];
        gradient = [.. vertex.Costs];
    }

    /// <summary>The number of variables off their bounds.</summary>
    public int FreeCount => variables.Count(j => x[j] > region.Lower[j] && x[j] < region.Upper[j]);

    private int Threshold => vertex.Matrix.Threshold;

    private bool IsThresholdFree =>
        double.IsInfinity(region.Lower[Threshold]) && region.Rows.All(row => row.Coefficients[Threshold] == 0);

    /// <summary>The weights and then z; null where Newton's method breaks down.</summary>
    public double[]? Find(CancellationToken token)
    {
        try
        {
            x = LinearProgram.FeasiblePoint(region, near: vertex.X) ?? [];
            return x.Length > 0 && Approach(token) ? x : null;
        }
        catch (SolveFailedException)
        {
            return null;
        }
    }

    private bool Approach(CancellationToken token)
    {
        losses.Evaluate(x, tail.Values, tail.Count, threads);
        double perVariable = WidestBand;
        int freeCount = variables.Length;
        for (int step = 0; step < MostSteps && perVariable >= NarrowestBand; step++)
        {
            int[] band = FitBand((int)Math.Min(perVariable * freeCount, (1 - BandTolerance) * tail.Count));
            Step(NewtonStep(band, token));
            if (!(Kernels.Largest(x.AsSpan(0, Threshold)) < LargestMove))
            {
                return false;
            }

            int kept = band.Count(s => Math.Abs(tail.Values[s]) <= tail.Width / 2);
            int involved = band.Length + tail.Band().Length - kept;
            perVariable *= kept >= SettledShare * involved ? Narrowing : 1;
            freeCount = Math.Max(FreeCount, Basis.Large);
        }

        // The simplex wants z at a kink: for the worst loss, at the highest and not in the middle of the band.
        tail.Width = Tolerance.Gap;
        CentreThreshold();
        return Kernels.Largest(x) < LargestMove;
    }

    // Changes the width until about this many scenarios are in the band, and returns them.
    private int[] FitBand(int wanted)
    {
        CentreThreshold();
        for (int round = 0; round < MostFittings; round++)
        {
            double ratio = (double)wanted / Math.Max(tail.Band().Length, 1);
            if (Math.Abs(ratio - 1) <= BandTolerance)
            {
                break;
            }

            tail.Width = Math.Max(tail.Width * Math.Clamp(ratio, 0.1, 10), Tolerance.Gap);
            CentreThreshold();
        }

        // Tied scenarios cannot be told apart by any width, and would only make the Hessian dear.
        Span<int> band = tail.Band();
        return [.. band[..Math.Min(band.Length, 2 * wanted)]];
    }

    // Moves a free z to where the dual weights sum to 1.
    private void CentreThreshold()
    {
        if (IsThresholdFree)
        {
            Array.Fill(tail.Rates, 1);
            double sign = tail.Slope(0) > 1 ? 1 : -1;
            Array.Fill(tail.Rates, -sign);
            x[Threshold] += sign * tail.Descend(sign, guess: 0.1, longest: Tolerance.LargestWeight);
        }
    }

    private double[] NewtonStep(int[] band, CancellationToken token)
    {
        UpdateGradient();
        double[] slopes = Array.ConvertAll(variables, j => gradient[j]);
        var program = new StepProgram(region, variables, x, x, Hessian(band), slopes);
        program.Solve(slopes, token);
        double[] step = new double[x.Length];
        program.Move(step, 1);
        return step;
    }

    private void Step(double[] step)
    {
        losses.Evaluate(step, tail.Rates, tail.Count, threads);
        TensorPrimitives.Subtract(tail.Rates.AsSpan(0, tail.Count), losses.Shifts.AsSpan(0, tail.Count), tail.Rates);
        double length = tail.Descend(Kernels.Dot(step, vertex.Costs), guess: 0.5, longest: 1);
        Kernels.AddScaled(length, step, x);
        region.Snap(x);
    }

    private void UpdateGradient()
    {
        List<int> changed = [];
        List<double> changes = [];
        for (int s = 0; s < summedWeights.Length; s++)
        {
            double weight = tail.WeightOf(s);
            if (weight != summedWeights[s])
            {
                changed.Add(s);
                changes.Add(weight - summedWeights[s]);
                summedWeights[s] = weight;
            }
        }

        losses.AddRows([.. changed], [.. changes], gradient, threads);
    }

    private double[][] Hessian(int[] band)
    {
        double[][] hessian = HessianOf(band[..Math.Min(band.Length, CopiedAtOnce)]);
        foreach (int[] part in band.Skip(CopiedAtOnce).Chunk(CopiedAtOnce))
        {
            foreach ((double[] more, double[] row) in HessianOf(part).Zip(hessian))
            {
                Kernels.AddScaled(1, more, row);
            }
        }

        return hessian;
    }

    private double[][] HessianOf(int[] scenarios)
    {
        long work = (long)Products.Scattered * variables.Length * scenarios.Length;
        Workers.For(variables.Length, work, threads, k =>
            losses.CopyColumn<double>(variables[k], scenarios, copies[k])
        );
        double[] scales = Array.ConvertAll(scenarios, s => Math.Sqrt(tail.CurvatureOf(s)));
        return Gram.Of(copies, new double[variables.Length], scales, threads);
    }
}
