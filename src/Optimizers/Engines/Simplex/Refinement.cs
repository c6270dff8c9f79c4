using System.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// Recomputes in full precision the rates and values that can decide a step: those of the rows, and of the scenarios
/// that the step may reach. So <see cref="RoughColumns"/> only tell which scenarios to look at, and no pivot rests on
/// them.
/// </summary>
/// <param name="vertex">The vertex, whose values are corrected in place.</param>
/// <param name="rates">The rate of every kink, corrected in place.</param>
internal sealed class Refinement(Vertex vertex, double[] rates)
{
    // Where many scenarios tie with the held ones, every step refines them all. Rough columns are given up once they
    // have lost as much time as this many exact sums of the moving columns take.
    private const double MostLost = 10;

    // The change in every variable per unit step.
    private readonly double[] direction = new double[vertex.Matrix.RowLength];
    private readonly bool[] isRefined = new bool[rates.Length];

    // The numbers read in refining, less those that rough columns have spared.
    private double lost;

    /// <summary>Starts on an edge, given the change in each moving variable and the error of the rates.</summary>
    public void Begin(ReadOnlySpan<double> moves, double rateError)
    {
        if (IsExact(rateError))
        {
            return;
        }

        KinkMatrix matrix = vertex.Matrix;
        ReadOnlySpan<int> variables = vertex.Basis.Variables;
        double exactSum = (double)matrix.ScenarioCount * moves.Length;
        lost = Math.Max(lost - (exactSum / 2), 0);
        matrix.IsAlwaysExact |= rateError > 0 && lost > MostLost * exactSum;
        Array.Clear(direction);
        for (int j = 0; j < moves.Length; j++)
        {
            direction[variables[j]] = moves[j];
        }

        isRefined.AsSpan(0, matrix.ScenarioCount).Clear();
        for (int kink = matrix.ScenarioCount; kink < matrix.KinkCount; kink++)
        {
            rates[kink] = Kernels.Dot(matrix.Row(kink), direction);
        }
    }

    /// <summary>
    /// Refines the scenarios that a step of this length may reach. False if all of them already were.
    /// </summary>
    public bool RefineWithin(double length, double rateError)
    {
        if (IsExact(rateError))
        {
            return false;
        }

        double[] sides = vertex.Sides;
        double[] values = vertex.Values;
        var speedMargin = new Vector<double>(rateError);
        var leastOvershoot = new Vector<double>(-vertex.ValueError - Tolerance.Feasibility);
        int count = vertex.Matrix.ScenarioCount;
        bool hasRefined = false;
        for (int start = 0; start < count; start += Vector<double>.Count)
        {
            Vector<double> side = new(sides, start);
            Vector<double> speeds = (side * new Vector<double>(rates, start)) + speedMargin;
            Vector<double> overshoots = (speeds * length) + (side * new Vector<double>(values, start));
            Vector<long> mayCross =
                Vector.GreaterThan(overshoots, leastOvershoot) & ~Vector.Equals(side, Vector<double>.Zero);
            if (mayCross != Vector<long>.Zero)
            {
                hasRefined |= Refine(start, mayCross);
            }
        }

        return hasRefined;
    }

    private bool IsExact(double rateError) => rateError == 0 && vertex.ValueError == 0;

    private bool Refine(int start, Vector<long> isChosen)
    {
        bool hasRefined = false;
        for (int lane = 0; lane < Vector<long>.Count; lane++)
        {
            int s = start + lane;
            if (isChosen[lane] != 0 && !isRefined[s])
            {
                double[] row = vertex.Matrix.Row(s);
                rates[s] = Kernels.Dot(row, direction);
                vertex.Values[s] = Kernels.Dot(row, vertex.X) + vertex.Matrix.Shift(s);
                isRefined[s] = true;
                lost += 2 * row.Length;
                hasRefined = true;
            }
        }

        return hasRefined;
    }
}
