using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// A sum over scenarios of <c>cap · max(0, loss - level)</c>, exactly. Only scenarios that a step has crossed become
/// kinks. The others keep their side, and those in the tail count through the costs.
/// </summary>
internal sealed class TailModel(ResolvedProblem problem, TailForm form, double[] costs) : RiskModel
{
    // So many scenarios join in one cut at least, and beyond that one in ScenariosPerNewcomer.
    private const int LeastNewcomers = 24;
    private const int ScenariosPerNewcomer = 64;

    // Kinks that are not held leave once they are this many times the newcomers of a cut, as each slows every move.
    private const int MostSpareCuts = 3;

    private const double OutOfTail = 1;
    private const double InTail = -1;
    private const double IsKink = 0;

    private readonly List<Kink> kinks = [];
    private readonly double[] sides = [.. Enumerable.Repeat(OutOfTail, problem.Scenarios.Count)];
    private readonly double[] startValues = new double[problem.Scenarios.Count];
    private readonly double[] values = new double[problem.Scenarios.Count];
    private readonly int newcomers = Math.Max(LeastNewcomers, problem.Scenarios.Count / ScenariosPerNewcomer);

    public override IEnumerable<List<Kink>> Groups => [kinks];

    private ScenarioSet Scenarios => problem.Scenarios;

    /// <summary>
    /// The model of an objective. It puts the point's z where it belongs, and its tail into the costs.
    /// </summary>
    public static TailModel StartAt(double[] point, ResolvedProblem problem, TailForm form, double[] costs)
    {
        var model = new TailModel(problem, form, costs);
        point[^1] = 0;
        point[^1] = form.HasThreshold ? model.BestThreshold(point) : 0;
        model.FillTail(point);
        return model;
    }

    /// <summary>Between solves, lets a scenario of a worst loss pass the level freely.</summary>
    public void Ignore(int scenario)
    {
        kinks.RemoveAll(kink => ((ScenarioKink)kink).Scenario == scenario);
        sides[scenario] = IsKink;
    }

    /// <summary>Undoes <see cref="Ignore"/>, for a scenario that is now below the level.</summary>
    public void Watch(int scenario) => sides[scenario] = OutOfTail;

    public override void MoveTo(double[] point, double[] step) => Evaluate(point, startValues);

    // Of the scenarios on the wrong side, those that the step crosses first are the likeliest to matter.
    public override bool TryCut(double[] point, double curvature)
    {
        Evaluate(point, values);
        double tolerance = Tolerance.Pricing * Math.Max(1, Kernels.Largest(point));
        List<(double Share, int Scenario)> crossed = [];
        for (int s = 0; s < values.Length; s++)
        {
            if (values[s] * sides[s] > tolerance)
            {
                crossed.Add((Math.Abs(startValues[s] / values[s]), s));
            }
        }

        if (crossed.Count == 0)
        {
            return false;
        }

        ReleaseSpareKinks();
        foreach ((_, int scenario) in crossed.Count > newcomers ? crossed.Order().Take(newcomers) : crossed)
        {
            Add(scenario);
        }

        return true;
    }

    public override double[] ScenarioWeights()
    {
        double[] q = new double[sides.Length];
        for (int s = 0; s < q.Length; s++)
        {
            q[s] = sides[s] == InTail ? CapOf(s) : 0;
        }

        foreach (ScenarioKink kink in kinks.Cast<ScenarioKink>())
        {
            q[kink.Scenario] = kink.Price;
        }

        return q;
    }

    private double CapOf(int scenario) => form.Weight * Scenarios.ProbabilityOf(scenario);

    // The loss beyond which the caps sum to 1, at a point whose z is 0.
    private double BestThreshold(double[] point)
    {
        Evaluate(point, values);
        TensorPrimitives.Negate<double>(values, values);
        double[] caps = [.. Enumerable.Range(0, values.Length).Select(s => Math.Min(CapOf(s), TailProgram.HardCap))];
        return -values[Selection.Select(values, caps, budget: 1)];
    }

    private void FillTail(double[] point)
    {
        Evaluate(point, values);
        double[] tail = new double[values.Length];
        for (int s = 0; s < values.Length; s++)
        {
            bool isInTail = values[s] > 0 && double.IsFinite(CapOf(s));
            sides[s] = isInTail ? InTail : OutOfTail;
            tail[s] = isInTail ? CapOf(s) : 0;
        }

        double[] returns = new double[problem.Region.AssetCount];
        Products.AddRows(Scenarios.Columns, tail, returns, problem.Source.Options.Threads);
        Kernels.AddScaled(1, NormalOf(returns, TensorPrimitives.Sum<double>(tail)), costs);
    }

    // The value of every scenario's kink.
    private void Evaluate(double[] point, double[] result)
    {
        double[] weights = point[..^1];
        double origin = form.IsFromMean ? Kernels.Dot(Scenarios.Means.Values, weights) : 0;
        double level = form.HasThreshold ? point[^1] : 0;
        Array.Fill(result, ((origin - form.Level) / problem.ReturnScale) - level);
        TensorPrimitives.Multiply(weights, -1 / problem.ReturnScale, weights);
        Products.AddColumns(Scenarios.Columns, weights, result, result.Length, problem.Source.Options.Threads);
    }

    // The normal of a weighted sum of scenarios, from each asset's return in it and the sum of the weights.
    private double[] NormalOf(double[] returns, double mass)
    {
        if (form.IsFromMean)
        {
            Kernels.AddScaled(-mass, Scenarios.Means.Values, returns);
        }

        TensorPrimitives.Multiply(returns, -1 / problem.ReturnScale, returns);
        return [.. returns, form.HasThreshold ? -mass : 0];
    }

    private void Add(int scenario)
    {
        double[] normal = NormalOf(Array.ConvertAll(Scenarios.Columns, column => column[scenario]), mass: 1);
        var kink = new ScenarioKink(scenario, normal, form.Level / problem.ReturnScale) { Most = CapOf(scenario) };
        if (sides[scenario] == InTail)
        {
            kink.Price = kink.Most;
            Kernels.AddScaled(-kink.Price, normal, costs);
        }

        sides[scenario] = IsKink;
        kinks.Add(kink);
    }

    private void ReleaseSpareKinks()
    {
        static bool IsSpare(Kink kink) => !kink.IsHeld && (kink.Price == 0 || kink.Price == kink.Most);
        if (kinks.Count(IsSpare) <= MostSpareCuts * newcomers)
        {
            return;
        }

        foreach (ScenarioKink kink in kinks.Where(IsSpare).Cast<ScenarioKink>())
        {
            sides[kink.Scenario] = kink.Price > 0 ? InTail : OutOfTail;
            Kernels.AddScaled(kink.Price, kink.Normal, costs);
        }

        kinks.RemoveAll(IsSpare);
    }

    private sealed class ScenarioKink(int scenario, double[] normal, double limit) : Kink(normal, limit)
    {
        public int Scenario => scenario;
    }
}
