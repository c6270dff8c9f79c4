namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// Decides how far a <see cref="Screen"/> reaches, and when it surveys, from how far the losses on show have moved.
/// A distance is the root mean square change in a few of them. Nothing here bears on the optimum, only on the time,
/// and that changes little when a constant is halved or doubled.
/// </summary>
internal sealed class Pace(Vertex vertex)
{
    /// <summary>The least number of scenarios on show, to which eight are added for each moving variable.</summary>
    public const int Fewest = 128;

    private const int Probes = 48;

    // The reach as a multiple of the distance of the last solve, and of that of the last few pivots.
    private const double PerSolve = 3;
    private const double PerLook = 8;

    // The share of the reach that the losses may move before the next survey.
    private const double Stale = 0.7;

    // A survey costs as much as pivots that together read this many times all scenarios.
    private const double SurveyCost = 3;

    private readonly double[] atArrival = new double[Probes];
    private readonly double[] atLook = new double[Probes];
    private double reach = double.PositiveInfinity;
    private double travelled = double.PositiveInfinity;
    private double caution = 1;
    private int pivots;
    private int nextLook;

    /// <summary>
    /// The least number of scenarios to show. It rises with every setback of a solve, so that all are shown in the end.
    /// </summary>
    public int LeastShown => (int)Math.Min(caution * (Fewest + (8 * vertex.Basis.Size)), int.MaxValue);

    /// <summary>The reach with which a solve begins.</summary>
    public double Begin()
    {
        Leave();
        double wanted = PerSolve * travelled;
        travelled = 0;
        caution = 1;
        return wanted;
    }

    public bool Allows(double length, ReadOnlySpan<double> rates) => length * Distance(rates, null) <= reach;

    /// <summary>The reach after a step that was not allowed.</summary>
    public double Widen()
    {
        caution *= 1.2;
        return 3 * reach;
    }

    /// <summary>The reach after an optimum that a survey did not confirm.</summary>
    public double Retry()
    {
        caution *= 1.5;
        return PerLook * Distance(vertex.Values, atLook);
    }

    /// <summary>After a pivot: the reach for a new survey of a sample of this size, or null to go on.</summary>
    public double? Review(int sample)
    {
        int shown = vertex.Matrix.ScenarioCount;
        bool hasPaid = (double)++pivots * shown >= SurveyCost * sample;
        if (shown < sample && Distance(vertex.Values, atArrival) > Stale * reach)
        {
            caution *= 1.05;
            return hasPaid ? reach : 1.5 * reach;
        }

        if (pivots < nextLook)
        {
            return null;
        }

        // A reach of a typical return, 1, takes in nearly every scenario.
        double wanted = PerLook * Distance(vertex.Values, atLook);
        Look();
        return hasPaid && wanted < Math.Min(reach, 1) / 2 && 2L * LeastShown < shown ? wanted : null;
    }

    /// <summary>Before other scenarios are put on show.</summary>
    public void Leave()
    {
        travelled += Distance(vertex.Values, atArrival);
        Mark(atArrival);
    }

    /// <summary>After other scenarios were put on show.</summary>
    public void Arrive(double newReach)
    {
        reach = newReach;
        pivots = 0;
        Mark(atArrival);
        Look();
    }

    private void Look()
    {
        nextLook = pivots + 4 + (vertex.Basis.Size / 4);
        Mark(atLook);
    }

    private void Mark(double[] marks)
    {
        for (int i = 0, stride = vertex.Matrix.ScenarioCount / Probes; i < Probes; i++)
        {
            marks[i] = vertex.Values[i * stride];
        }
    }

    private double Distance(ReadOnlySpan<double> now, double[]? marks)
    {
        double sum = 0;
        for (int i = 0, stride = vertex.Matrix.ScenarioCount / Probes; i < Probes; i++)
        {
            double change = now[i * stride] - (marks?[i] ?? 0);
            sum += change * change;
        }

        return Math.Sqrt(sum / Probes);
    }
}
