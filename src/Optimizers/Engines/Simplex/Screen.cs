using System.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// Shows the simplex only the scenarios whose loss is within some distance of z, the reach. The hidden ones are assumed
/// to keep their side of z, and count through the gradient alone. That is a relaxation, so its optimum is the true one
/// once a survey, which evaluates every scenario, finds none on the wrong side.
/// </summary>
/// <remarks>
/// The first solve works up through <see cref="SampleSizes"/>.
/// </remarks>
internal sealed class Screen
{
    /// <summary>With fewer scenarios, surveys cost more than they save, unless the basis is large.</summary>
    public const int LeastScenarios = 2500;

    // Short positions in this many assets make it so, and then this many scenarios are enough.
    private const int LeastShortAssets = 100;
    private const int LeastScenariosWithShorts = 500;

    // The reach that takes in n scenarios is estimated as the distance of some rank among every (n / rank)th scenario.
    // A large basis is worth the closer estimate of the higher rank.
    private const int EstimateRank = 16;
    private const int CloseRank = 80;
    private const int LeastStride = ScreeningSchedule.FewestShown / EstimateRank;

    private readonly Vertex vertex;
    private readonly KinkMatrix matrix;
    private readonly int threads;
    private readonly ScreeningSchedule schedule;
    private readonly SampleSizes samples;

    // The point of the last survey, and loss - z of every scenario there.
    private readonly double[] surveyedPoint;
    private readonly double[] surveyedValues;

    // The scenarios that the last survey found on the wrong side, and the multiple of each row that the gradient gains.
    private readonly List<int> crossed = [];
    private readonly List<double> gradientChanges = [];

    private readonly double[] distanceBuffer;
    private readonly int[] shownBuffer;
    private int sampleSize;
    private double capScale;

    /// <summary>Takes over a vertex that has its caps and no start yet.</summary>
    public Screen(Vertex vertex, int threads)
    {
        this.vertex = vertex;
        matrix = vertex.Matrix;
        this.threads = threads;
        schedule = new ScreeningSchedule(vertex);
        Caps = [.. vertex.Caps];
        Sides = new double[vertex.Values.Length];
        surveyedValues = new double[vertex.Values.Length];
        surveyedPoint = new double[vertex.X.Length];
        shownBuffer = new int[Caps.Length];
        distanceBuffer = new double[Caps.Length / LeastStride];
        samples = new SampleSizes(Caps, matrix.VariableCount);
        SetSample(samples.First());
        Focus(double.PositiveInfinity);
    }

    /// <summary>The cap of every scenario.</summary>
    public double[] Caps { get; }

    /// <summary>After a solve, the side of every scenario.</summary>
    public double[] Sides { get; }

    private bool ShowsAll => matrix.ScenarioCount == sampleSize;

    /// <summary>Whether a screen makes the solves on this matrix faster.</summary>
    public static bool PaysFor(KinkMatrix matrix)
    {
        bool hasManyShorts = matrix.Region.Lower.Count(bound => bound < 0) >= LeastShortAssets;
        int least = hasManyShorts ? LeastScenariosWithShorts : LeastScenarios;
        return matrix.Losses.IsFixed && matrix.ScenarioCount >= least;
    }

    /// <summary>Before a solve, makes room for a move like that of the last one.</summary>
    public void BeginSolve() => Refocus(schedule.BeginSolve());

    /// <summary>Whether a step is short enough that few hidden scenarios can cross z on the way.</summary>
    public bool Allows(double length, ReadOnlySpan<double> rates) => ShowsAll || schedule.Allows(length, rates);

    /// <summary>Shows more scenarios, after a step that was not allowed.</summary>
    public void Widen() => Refocus(schedule.AfterLongStep());

    /// <summary>Shows other scenarios if the point has left these behind, or if far fewer would do.</summary>
    public void AfterPivot()
    {
        if (schedule.AfterPivot(sampleSize) is double reach)
        {
            Refocus(reach);
        }
    }

    /// <summary>
    /// Whether the optimum of the scenarios on show is that of the whole sample. If not, others are put on show.
    /// </summary>
    public bool ConfirmOptimum()
    {
        if (ShowsAll && vertex.ValueError == 0)
        {
            return true;
        }

        if (Survey() == 0)
        {
            ReplaceRoughValues();
            return true;
        }

        Focus(schedule.AfterFalseOptimum());
        return false;
    }

    /// <summary>Sums the gradient afresh, and shows the whole sample.</summary>
    public void RecomputeGradient()
    {
        SetSample(sampleSize);
        Refocus(double.PositiveInfinity);
    }

    /// <summary>Leaps to a <see cref="SmoothedStart"/> where many weights move and the optimum is far.</summary>
    public void LeapIfWorthwhile(CancellationToken token)
    {
        if (!schedule.TakeLeap())
        {
            return;
        }

        int size = samples.ForSmoothing(sampleSize);
        var start = new SmoothedStart(vertex, samples.CapsOf(size), threads);
        if (start.Find(token) is { } point)
        {
            vertex.JumpTo(point);
            SetSample(size);
            Survey();
            schedule.AfterLeap(start.FreeCount);
            Focus(reach: 0);
        }
    }

    /// <summary>After a solve, goes on to a larger sample. False if the solve was on all scenarios.</summary>
    public bool TryEnlargeSample()
    {
        SaveShownSides();
        if (sampleSize == Caps.Length)
        {
            schedule.EndSolve();
            return false;
        }

        SetSample(samples.After(sampleSize));
        return true;
    }

    // Every scenario of the new sample that is not held counts as out of the tail, until a survey finds its side.
    private void SetSample(int size)
    {
        sampleSize = size;
        capScale = samples.CapScaleOf(size);
        Sides.AsSpan(0, size).Fill(Vertex.OutOfTail);
        for (int kink = 0; kink < matrix.ScenarioCount; kink++)
        {
            vertex.Sides[kink] = vertex.IsHeld[kink] ? Vertex.NoSide : Vertex.OutOfTail;
        }

        vertex.ClearGradient();

        // No point equals this one, so the next change of focus surveys.
        surveyedPoint[0] = double.NaN;
    }

    private void Refocus(double reach)
    {
        if (vertex.X.SequenceEqual(surveyedPoint))
        {
            // The values still hold, but steps of no length may have changed sides.
            SaveShownSides();
        }
        else
        {
            Survey();
        }

        Focus(reach);
    }

    // Straight after a survey.
    private void ReplaceRoughValues()
    {
        ReadOnlySpan<int> shown = matrix.Shown;
        for (int kink = 0; kink < shown.Length && vertex.ValueError > 0; kink++)
        {
            vertex.Values[kink] = vertex.IsHeld[kink] ? 0 : surveyedValues[shown[kink]];
        }

        vertex.ValueError = 0;
    }

    private void SaveShownSides()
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
        SaveShownSides();
        vertex.X.CopyTo(surveyedPoint, 0);
        matrix.Losses.Evaluate(vertex.X, surveyedValues, sampleSize, threads);
        crossed.Clear();
        gradientChanges.Clear();
        double[] sides = Sides;
        double[] values = surveyedValues;
        var margin = new Vector<double>(Tolerance.Feasibility);
        for (int start = 0; start < sampleSize; start += Vector<double>.Count)
        {
            if (Vector.GreaterThanAny(new Vector<double>(sides, start) * new Vector<double>(values, start), margin))
            {
                for (int s = start; s < start + Vector<double>.Count; s++)
                {
                    if (sides[s] * values[s] > Tolerance.Feasibility)
                    {
                        crossed.Add(s);
                        gradientChanges.Add(sides[s] * capScale * Caps[s]);
                        sides[s] = -sides[s];
                    }
                }
            }
        }

        matrix.Losses.AddRows([.. crossed], [.. gradientChanges], vertex.Gradient, threads);
        return crossed.Count;
    }

    // Shows the scenarios within a reach of z, as of the last survey, and at least as many as the schedule asks for.
    private void Focus(double reach)
    {
        int[] held = UnmarkHeldKinks();
        schedule.CountDistanceMoved();
        Span<int> shown = ScenariosWithin(reach);
        if (shown.Length < schedule.LeastShown)
        {
            reach = Math.Max(reach, ReachOf(schedule.LeastShown));
            shown = ScenariosWithin(reach);
        }

        Show(shown);
        MarkHeldKinks(held, shown);
        schedule.AfterFocus(reach);
    }

    // Returns the held kinks in numbers that do not depend on what is shown: a scenario by its index among all, and a
    // row by a negative number, counted back from the last kink.
    private int[] UnmarkHeldKinks()
    {
        int[] held = [.. vertex.Basis.Kinks];
        for (int i = 0; i < held.Length; i++)
        {
            if (held[i] < matrix.ScenarioCount)
            {
                held[i] = matrix.Shown[held[i]];

                // A held scenario is exactly at z, and so within any reach.
                surveyedValues[held[i]] = 0;
            }
            else
            {
                held[i] -= matrix.KinkCount;
            }
        }

        vertex.IsHeld.AsSpan(0, matrix.KinkCount).Clear();
        return held;
    }

    private void MarkHeldKinks(int[] held, Span<int> shown)
    {
        for (int i = 0; i < held.Length; i++)
        {
            int kink = held[i] >= 0 ? shown.BinarySearch(held[i]) : held[i] + matrix.KinkCount;
            vertex.Basis.Renumber(i, kink);
            vertex.IsHeld[kink] = true;
        }
    }

    private void Show(Span<int> shown)
    {
        double[] rowValues = vertex.Values[matrix.ScenarioCount..matrix.KinkCount];
        matrix.Show(shown, [.. vertex.Basis.Variables], threads);
        for (int kink = 0; kink < shown.Length; kink++)
        {
            int s = shown[kink];
            vertex.Values[kink] = surveyedValues[s];
            vertex.Sides[kink] = Sides[s];
            vertex.Caps[kink] = capScale * Caps[s];
        }

        vertex.ValueError = 0;
        rowValues.CopyTo(vertex.Values, shown.Length);
        vertex.Sides.AsSpan(shown.Length, matrix.ColumnLength - shown.Length).Clear();
    }

    private Span<int> ScenariosWithin(double reach) =>
        Indices.Within(surveyedValues.AsSpan(0, sampleSize), reach, shownBuffer);

    // The reach that takes in about this many scenarios.
    private double ReachOf(int count)
    {
        if (2L * count >= sampleSize)
        {
            return double.PositiveInfinity;
        }

        int stride = vertex.Basis.Size < Basis.Large ? count / EstimateRank : Math.Max(count / CloseRank, LeastStride);
        Span<double> distances = distanceBuffer.AsSpan(0, sampleSize / stride);
        for (int i = 0; i < distances.Length; i++)
        {
            distances[i] = Math.Abs(surveyedValues[i * stride]);
        }

        return Selection.Select(distances, count / stride);
    }
}
