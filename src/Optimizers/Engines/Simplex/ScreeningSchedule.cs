namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// Decides how far from z a <see cref="Screen"/> reaches, and when it surveys all scenarios, from how far the losses on
/// show have moved. A distance is the root mean square change in a few of those losses, the probes.
/// </summary>
/// <remarks>
/// The schedule affects the time of a solve, never its optimum. The time changes little when a constant is halved or
/// doubled.
/// </remarks>
internal sealed class ScreeningSchedule(Vertex vertex)
{
    /// <summary>The least number of scenarios on show when no variable moves.</summary>
    public const int FewestShown = 128;

    // The further scenarios on show for each moving variable, and for each beyond those that make a basis large.
    private const int ShownPerVariable = 8;
    private const double ShownPerFurtherVariable = 1.5;

    private const int ProbeCount = 48;

    // The reach as a multiple of the distance moved in the last solve, and of that moved since the last checkpoint.
    private const double ReachPerSolve = 3;
    private const double ReachPerCheckpoint = 8;

    // The share of the reach that the losses may move before the next survey.
    private const double StaleShare = 0.7;

    // A survey costs as much as pivots that together read all scenarios this many times.
    private const double SurveyCost = 3;

    // The factors by which each kind of setback raises the least number on show.
    private const double CautionAfterDrift = 1.05;
    private const double CautionAfterLongStep = 1.2;
    private const double CautionAfterLeap = 1.3;
    private const double CautionAfterFalseOptimum = 1.5;

    // The factors by which a setback widens the reach.
    private const double WideningAfterEarlyDrift = 1.5;
    private const double WideningAfterLongStep = 3;

    // A leap pays once this share of the variables move, their columns hold this many numbers for each in the Hessian
    // of all variables, and there are at least so many scenarios for each variable.
    private const double LeapShare = 0.25;
    private const double ReadPerHessian = 1.5;
    private const int LeastScenariosPerVariable = 2;

    // In a later solve it also takes this many overruns. A leap reads all scenarios a dozen times and an overrun once,
    // so it takes one more for every so many scenarios per variable.
    private const int OverrunsForLeap = 2;
    private const int ScenariosPerOverrun = 100;

    private readonly double[] probesAtFocus = new double[ProbeCount];
    private readonly double[] probesAtCheckpoint = new double[ProbeCount];
    private double reach = double.PositiveInfinity;
    private double distanceInSolve = double.PositiveInfinity;
    private double caution = 1;

    // How often in this solve the losses have moved beyond the reach.
    private int overruns;
    private bool isWarm;
    private bool hasLeapt;

    // After a leap in this solve, the size to which the basis will grow; otherwise 0.
    private int expectedSize;
    private int pivotsSinceFocus;
    private int nextCheckpoint;

    /// <summary>
    /// The least number of scenarios to show. It rises with every setback of a solve, so that all are shown in the end.
    /// </summary>
    public int LeastShown => (int)Math.Min(caution * ShownFor(Math.Max(vertex.Basis.Size, expectedSize)), int.MaxValue);

    /// <summary>Starts a solve, and returns the reach with which it begins.</summary>
    public double BeginSolve()
    {
        CountDistanceMoved();
        double wanted = expectedSize > 0 ? 0 : ReachPerSolve * distanceInSolve;
        expectedSize = 0;
        overruns = 0;
        distanceInSolve = 0;
        caution = 1;
        return wanted;
    }

    /// <summary>Whether a step moves the losses no further than the reach.</summary>
    public bool Allows(double length, ReadOnlySpan<double> rates) => length * Distance(rates, null) <= reach;

    /// <summary>The reach after a step that was not allowed.</summary>
    public double AfterLongStep()
    {
        caution *= CautionAfterLongStep;
        overruns++;
        return WideningAfterLongStep * reach;
    }

    /// <summary>The reach after an optimum that a survey did not confirm.</summary>
    public double AfterFalseOptimum()
    {
        caution *= CautionAfterFalseOptimum;
        return ReachPerCheckpoint * Distance(vertex.Values, probesAtCheckpoint);
    }

    /// <summary>The reach for a new survey, or null to go on with the scenarios on show.</summary>
    public double? AfterPivot(int sampleSize)
    {
        pivotsSinceFocus++;
        int shown = vertex.Matrix.ScenarioCount;
        bool hasPaidForSurvey = (double)pivotsSinceFocus * shown >= SurveyCost * sampleSize;
        if (shown < sampleSize && Distance(vertex.Values, probesAtFocus) > StaleShare * reach)
        {
            caution *= CautionAfterDrift;
            overruns++;
            return hasPaidForSurvey ? reach : WideningAfterEarlyDrift * reach;
        }

        if (pivotsSinceFocus < nextCheckpoint)
        {
            return null;
        }

        double wanted = ReachPerCheckpoint * Distance(vertex.Values, probesAtCheckpoint);
        SetCheckpoint();

        // A reach of one typical return already takes in nearly every scenario, so a longer one counts as 1.
        bool halfWouldDo = wanted < Math.Min(reach, 1) / 2 && 2L * LeastShown < shown;
        return hasPaidForSurvey && halfWouldDo ? wanted : null;
    }

    /// <summary>Ends a solve on all scenarios.</summary>
    public void EndSolve()
    {
        isWarm = true;
        hasLeapt = false;
    }

    /// <summary>Whether to leap to a <see cref="SmoothedStart"/> now. That is so at most once in a solve.</summary>
    public bool TakeLeap()
    {
        int variables = vertex.Matrix.VariableCount;
        if (hasLeapt || vertex.Basis.Size < Math.Max(Basis.Large, LeapShare * variables))
        {
            return false;
        }

        int perVariable = vertex.Matrix.Losses.Count / variables;
        bool isFar = !isWarm || overruns >= OverrunsForLeap + (perVariable / ScenariosPerOverrun);
        bool isCheap = (double)vertex.Basis.Size * vertex.Matrix.Losses.Count >= ReadPerHessian * variables * variables;
        hasLeapt = isFar && isCheap && perVariable >= LeastScenariosPerVariable;
        return hasLeapt;
    }

    /// <summary>
    /// After a leap to near the optimum, shows enough for the basis that is about to be built. The way so far then
    /// tells nothing about that of the next solve.
    /// </summary>
    public void AfterLeap(int freeVariables)
    {
        expectedSize = freeVariables;
        caution = CautionAfterLeap;
    }

    /// <summary>Adds up how far the probes have moved. Call it before other scenarios are put on show.</summary>
    public void CountDistanceMoved()
    {
        distanceInSolve += Distance(vertex.Values, probesAtFocus);
        ReadProbes(probesAtFocus);
    }

    /// <summary>Takes new probes. Call it after other scenarios were put on show.</summary>
    public void AfterFocus(double newReach)
    {
        reach = newReach;
        pivotsSinceFocus = 0;
        ReadProbes(probesAtFocus);
        SetCheckpoint();
    }

    private static double ShownFor(int basisSize) =>
        FewestShown
        + (ShownPerVariable * Math.Min(basisSize, Basis.Large))
        + (ShownPerFurtherVariable * Math.Max(basisSize - Basis.Large, 0));

    // A checkpoint comes every few pivots, and less often with a large basis.
    private void SetCheckpoint()
    {
        nextCheckpoint = pivotsSinceFocus + 4 + (vertex.Basis.Size / 4);
        ReadProbes(probesAtCheckpoint);
    }

    private void ReadProbes(double[] probes)
    {
        int stride = vertex.Matrix.ScenarioCount / ProbeCount;
        for (int i = 0; i < ProbeCount; i++)
        {
            probes[i] = vertex.Values[i * stride];
        }
    }

    // With no earlier probes, the distance is from 0.
    private double Distance(ReadOnlySpan<double> values, double[]? earlierProbes)
    {
        int stride = vertex.Matrix.ScenarioCount / ProbeCount;
        double sum = 0;
        for (int i = 0; i < ProbeCount; i++)
        {
            double change = values[i * stride] - (earlierProbes?[i] ?? 0);
            sum += change * change;
        }

        return Math.Sqrt(sum / ProbeCount);
    }
}
