using System.Numerics;
using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// Shows the simplex only the scenarios whose loss is within some reach of z. The others keep their side, and count
/// through the gradient alone. That is a relaxation, so its optimum is the true one once a survey of all scenarios
/// finds none on the wrong side. The first solve works up from the first few scenarios, with their caps scaled to
/// match.
/// </summary>
internal sealed class Screen
{
    /// <summary>With fewer scenarios, surveys cost more than they save.</summary>
    public const int LeastScenarios = 2500;

    // The factor between the sizes of one sample and the next, and the least size of the first.
    private const int Growth = 8;
    private const int LeastSample = 500;

    // The reach that takes in a number of scenarios is judged from a selection with this many in it.
    private const int Rank = 16;

    private readonly Vertex vertex;
    private readonly KinkMatrix matrix;
    private readonly int threads;
    private readonly double[] values;
    private readonly double[] surveyed;
    private readonly double[] selection;
    private readonly int[] near;
    private readonly List<int> crossed = [];
    private readonly List<double> changes = [];
    private readonly Pace pace;

    // The sample is the first so many scenarios, whose caps are multiplied by the scale.
    private int sample;
    private double scale;

    /// <summary>Takes over a vertex that has its caps and no start yet.</summary>
    public Screen(Vertex vertex, int threads)
    {
        this.vertex = vertex;
        matrix = vertex.Matrix;
        this.threads = threads;
        pace = new Pace(vertex);
        Caps = [.. vertex.Caps];
        Sides = new double[vertex.Values.Length];
        values = new double[vertex.Values.Length];
        surveyed = new double[vertex.X.Length];
        near = new int[Caps.Length];
        selection = new double[Caps.Length / (Pace.Fewest / Rank)];
        int size = Caps.Length;
        while (
            size / Growth >= Math.Max(LeastSample, 2 * matrix.VariableCount)
            && ScaleOf(size / Growth) < (double)Growth * Caps.Length / (size / Growth)
        )
        {
            size /= Growth;
        }

        SetSample(size);
        Focus(double.PositiveInfinity);
    }

    /// <summary>The cap of every scenario.</summary>
    public double[] Caps { get; }

    /// <summary>After a solve, the side of every scenario.</summary>
    public double[] Sides { get; }

    private bool ShowsAll => matrix.ScenarioCount == sample;

    /// <summary>Before a solve, makes room for a move like that of the last one.</summary>
    public void Begin() => Refocus(pace.Begin());

    /// <summary>
    /// Whether a step ends before the scenarios that are not on show would have much to say about it.
    /// </summary>
    public bool Allows(double length, ReadOnlySpan<double> rates) => ShowsAll || pace.Allows(length, rates);

    /// <summary>Shows more scenarios, after a step that was not allowed.</summary>
    public void Widen() => Refocus(pace.Widen());

    /// <summary>
    /// After a step, shows other scenarios if the point has left these behind, or if far fewer would do.
    /// </summary>
    public void Follow()
    {
        if (pace.Review(sample) is double reach)
        {
            Refocus(reach);
        }
    }

    /// <summary>
    /// At an optimum of the scenarios on show: whether it is that of the whole sample. If not, others are now on show.
    /// </summary>
    public bool Confirm()
    {
        if (ShowsAll || Survey() == 0)
        {
            return true;
        }

        Focus(pace.Retry());
        return false;
    }

    /// <summary>Sums the gradient afresh, and shows the whole sample.</summary>
    public void Recount()
    {
        SetSample(sample);
        Refocus(double.PositiveInfinity);
    }

    /// <summary>After a solve, goes on to a larger sample. False if the solve was on all scenarios.</summary>
    public bool Enlarge()
    {
        WriteBack();
        if (sample == Caps.Length)
        {
            return false;
        }

        SetSample(sample * Growth > Caps.Length / 2 ? Caps.Length : sample * Growth);
        return true;
    }

    // Every scenario of the new sample that is not held counts as clear, until a survey finds its side.
    private void SetSample(int size)
    {
        Sides.AsSpan(0, sample = size).Fill(Vertex.Clear);
        scale = ScaleOf(size);
        for (int kink = 0; kink < matrix.ScenarioCount; kink++)
        {
            vertex.Sides[kink] = vertex.IsHeld[kink] ? 0 : Vertex.Clear;
        }

        vertex.ClearGradient();
        surveyed[0] = double.NaN;
    }

    // A sample whose scale is far above its share of the scenarios has too little probability to tell anything.
    private double ScaleOf(int size) => TensorPrimitives.Sum<double>(Caps) / TensorPrimitives.Sum(Caps.AsSpan(0, size));

    private void Refocus(double reach)
    {
        // Steps of no length change sides too.
        if (vertex.X.SequenceEqual(surveyed))
        {
            WriteBack();
        }
        else
        {
            Survey();
        }

        Focus(reach);
    }

    private void WriteBack()
    {
        ReadOnlySpan<int> shown = matrix.Shown;
        for (int kink = 0; kink < shown.Length; kink++)
        {
            Sides[shown[kink]] = vertex.Sides[kink];
        }
    }

    // Evaluates every scenario, and moves those on the wrong side across. Returns their number.
    private int Survey()
    {
        WriteBack();
        vertex.X.CopyTo(surveyed, 0);
        matrix.Losses.Evaluate(vertex.X, values, sample, threads);
        crossed.Clear();
        changes.Clear();
        double[] sides = Sides;
        double[] now = values;
        var margin = new Vector<double>(Tolerance.Feasibility);
        for (int start = 0; start < sample; start += Vector<double>.Count)
        {
            if (Vector.GreaterThanAny(new Vector<double>(sides, start) * new Vector<double>(now, start), margin))
            {
                for (int s = start; s < start + Vector<double>.Count; s++)
                {
                    if (sides[s] * now[s] > Tolerance.Feasibility)
                    {
                        crossed.Add(s);
                        changes.Add(sides[s] * scale * Caps[s]);
                        sides[s] = -sides[s];
                    }
                }
            }
        }

        matrix.Losses.AddRows([.. crossed], [.. changes], vertex.Gradient, threads);
        return crossed.Count;
    }

    // Shows the scenarios within a reach of z, as of the last survey, and at least the number that the pace asks for.
    private void Focus(double reach)
    {
        Basis basis = vertex.Basis;
        int[] held = [.. basis.Kinks];
        for (int i = 0; i < held.Length; i++)
        {
            // Rows are told from scenarios by their sign.
            held[i] = held[i] < matrix.ScenarioCount ? matrix.Shown[held[i]] : held[i] - matrix.KinkCount;
            if (held[i] >= 0)
            {
                values[held[i]] = 0;
            }
        }

        pace.Leave();
        double[] rows = vertex.Values[matrix.ScenarioCount..matrix.KinkCount];
        vertex.IsHeld.AsSpan(0, matrix.KinkCount).Clear();
        Span<int> shown = Sieve.Within(values.AsSpan(0, sample), reach, near);
        if (shown.Length < pace.LeastShown)
        {
            reach = Math.Max(reach, ReachOf(pace.LeastShown));
            shown = Sieve.Within(values.AsSpan(0, sample), reach, near);
        }

        matrix.Show(shown, [.. basis.Variables], threads);
        for (int kink = 0; kink < shown.Length; kink++)
        {
            int s = shown[kink];
            (vertex.Values[kink], vertex.Sides[kink], vertex.Caps[kink]) = (values[s], Sides[s], scale * Caps[s]);
        }

        rows.CopyTo(vertex.Values, shown.Length);
        vertex.Sides.AsSpan(shown.Length, matrix.ColumnLength - shown.Length).Clear();
        for (int i = 0; i < held.Length; i++)
        {
            basis.Renumber(i, held[i] >= 0 ? shown.BinarySearch(held[i]) : held[i] + matrix.KinkCount);
            vertex.IsHeld[basis.Kinks[i]] = true;
        }

        pace.Arrive(reach);
    }

    private double ReachOf(int count)
    {
        if (2L * count >= sample)
        {
            return double.PositiveInfinity;
        }

        int stride = count / Rank;
        Span<double> distances = selection.AsSpan(0, sample / stride);
        for (int i = 0; i < distances.Length; i++)
        {
            distances[i] = Math.Abs(values[i * stride]);
        }

        return Selection.Select(distances, Rank);
    }
}
