using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Smooth;

/// <summary>Newton's method with a line search, on the held assets, for any measure with second derivatives.</summary>
internal sealed class SmoothEngine(
    ResolvedProblem problem,
    RiskMeasure measure,
    SmoothFormulation formulation,
    CancellationToken token
) : IConvexEngine
{
    private const int MostSteps = 100;

    private MinimaxStart? minimax;
    private double[]? lastOptimum;

    private MinimaxStart Minimax => minimax ??= new MinimaxStart(problem, token);

    // A risk, or a change in it, below this is rounding noise.
    private double NegligibleRisk => Tolerance.Pricing * problem.ReturnScale;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        Region region = target.Region;
        Candidate? safest = formulation.IsRiskiness || formulation.HasKinkAtWorstLoss ? Safest(mean) : null;
        double[] start = safest?.Weights ?? target.Start();
        if (formulation.IsRiskiness)
        {
            (double[] finite, bool isRiskless) = Minimax.WithFiniteRiskiness(measure, start, region, mean is not null);
            if (isRiskless)
            {
                return new Candidate(finite, new Certificate(), Engine.Newton);
            }

            start = finite;
        }

        start = WarmStart(region, start);
        if (formulation.HasKinkAtWorstLoss && OptimumOnKink(target, mean, safest!, ref start) is { } onKink)
        {
            return onKink;
        }

        Candidate found = Minimise(region, start);
        lastOptimum = found.Weights;
        return found with { Certificate = target.Translate(found.Certificate) };
    }

    private Candidate Safest(double? mean)
    {
        if (formulation.IsRiskiness)
        {
            return Minimax.Safest(mean);
        }

        // Run only to refuse an arbitrage that raises the mean and leaves the worst loss as it is.
        if (mean is null && problem.Region.HasUnlimitedShorts)
        {
            Minimax.Safest(null);
        }

        return Minimax.LeastWorstLoss(mean);
    }

    // The last optimum, moved to the new target by one full step, is usually close to the next optimum.
    private double[] WarmStart(Region region, double[] feasible)
    {
        if (lastOptimum is null)
        {
            return feasible;
        }

        if (SolveModel(region, new WorkingSet(problem), lastOptimum, RiskOf(lastOptimum), feasible) is not { } step)
        {
            return feasible;
        }

        double[] predicted = Moved(lastOptimum, step.Program, 1);
        return RiskOf(predicted) < RiskOf(feasible) ? predicted : feasible;
    }

    private bool IsOptimal(Candidate candidate, double? mean)
    {
        ReturnTarget? target = null;
        if (mean is double level)
        {
            target = problem.Source.CostRate > 0 ? ReturnTarget.AtLeast(level) : ReturnTarget.Exactly(level);
        }

        Verdict verdict = new Checker(problem, measure, formulation).Check(candidate, target);
        return verdict.IsProven;
    }

    // Entropic VaR has a kink wherever it equals the worst loss, so it is smooth below the least worst loss. This
    // minimises the entropic risk at ever higher aversion θ, until one of two things happens:
    // - The start is below that level. The result is null, and Newton's method can go on from the start.
    // - The dual solution proves the minimax portfolio optimal, which is then the result. Where scenarios tie, that
    //   portfolio has many dual solutions, and these tend to the one of least relative entropy.
    private Candidate? OptimumOnKink(MeanRow target, double? mean, Candidate safest, ref double[] start)
    {
        Outcomes outcomes = problem.Scenarios.OutcomesOf(safest.Weights);
        double smoothBelow = outcomes.WorstLoss - (Tolerance.NewtonGap * problem.ReturnScale);
        double spread = Math.Max(outcomes.WorstLoss + outcomes.Mean, Tolerance.NewtonStep * problem.ReturnScale);
        for (double theta = 2 / spread; !IsOptimal(safest, mean); theta *= 2)
        {
            if (RiskOf(start) < smoothBelow)
            {
                return null;
            }

            if (theta * spread is not < Tolerance.LargestWeight)
            {
                throw new SolveFailedException("the optimum lies on a kink");
            }

            var entropic = new EntropicFormulation(problem.Scenarios, theta);
            var engine = new SmoothEngine(problem, new Entropic(theta), entropic, token);
            Candidate averse = engine.Minimise(target.Region, start);
            start = averse.Weights;
            safest = safest with { Certificate = target.Translate(averse.Certificate) };
        }

        return safest;
    }

    private Candidate Minimise(Region region, double[] weights)
    {
        var working = new WorkingSet(problem);
        double risk = RiskOf(weights);
        for (int count = 0; count < MostSteps; count++)
        {
            token.ThrowIfCancellationRequested();
            if (formulation.HasKinkAtZero && risk <= NegligibleRisk)
            {
                var noPrices = new Certificate { RowPrices = new double[region.Rows.Length] };
                return new Candidate(weights, noPrices, Engine.Newton);
            }

            NewtonStep step = SolveModel(region, working, weights, risk, feasible: weights)
                ?? throw new SolveFailedException("Newton's method met a kink");
            Certificate? certificate = CertificateIfLast(step, region, working, weights, risk);
            weights = LineSearch(step, weights, ref risk);
            if (certificate is not null)
            {
                return new Candidate(weights, certificate, Engine.Newton);
            }
        }

        throw new SolveFailedException("Newton's method reached its iteration limit");
    }

    // A step is the last if it hardly changes the gradient, and pricing finds no asset to add to the working set.
    private Certificate? CertificateIfLast(
        NewtonStep step,
        Region region,
        WorkingSet working,
        double[] weights,
        double risk
    )
    {
        double tolerance = Math.Max(Tolerance.NewtonGap / 100 * Math.Abs(risk), NegligibleRisk);
        double[] rowPrices = step.Program.RowPrices;
        bool isPriced = working.Price(region, weights, step.ScenarioWeights, rowPrices, tolerance);
        bool isLast = isPriced && step.GradientChange <= tolerance;
        return isLast ? formulation.Touch(weights, risk) with { RowPrices = rowPrices } : null;
    }

    // Minimises the second-order expansion of the risk at the weights. Null at a kink, where there is none.
    private NewtonStep? SolveModel(Region region, WorkingSet working, double[] weights, double risk, double[] feasible)
    {
        if (formulation.HasKinkAtZero && risk == 0)
        {
            return null;
        }

        if (formulation.Expand(problem.Scenarios.OutcomesOf(weights), risk) is not { } expansion)
        {
            return null;
        }

        int[] assets = working.Choose(weights, feasible);
        new MemoryEstimate(problem).RequireNewtonStep(assets.Length);
        double[][] columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
        double[] gradient = Array.ConvertAll(columns, column =>
            -TensorPrimitives.Dot<double>(column, expansion.Weights)
        );
        TensorPrimitives.Sqrt<double>(expansion.Curvatures, expansion.Curvatures);
        double[][] residuals = Array.ConvertAll(columns, expansion.Residual);
        double[][] hessian = Gram.Of(residuals, new double[assets.Length], expansion.Curvatures);
        var program = new StepProgram(region, assets, weights, feasible, hessian, gradient);
        program.Solve(gradient, token);
        double slope = Kernels.Dot(gradient, program.Step);
        double gradientChange = Kernels.Largest(Array.ConvertAll(hessian, row => Kernels.Dot(row, program.Step)));
        return new NewtonStep(program, expansion.Weights, slope, gradientChange);
    }

    // Halves the step until the risk falls by a fair share of what the slope promises, or changes only by rounding.
    private double[] LineSearch(NewtonStep step, double[] weights, ref double risk)
    {
        double noise = Tolerance.Snap * Math.Max(Math.Abs(risk), problem.ReturnScale);
        for (double length = 1; length > Tolerance.Snap; length /= 2)
        {
            double[] trial = Moved(weights, step.Program, length);
            double trialRisk = RiskOf(trial);
            if (trialRisk <= risk + (Tolerance.SufficientDecrease * length * step.Slope) + noise)
            {
                risk = trialRisk;
                return trial;
            }
        }

        throw new SolveFailedException("Newton's method found no way down");
    }

    private double[] Moved(double[] weights, StepProgram program, double length)
    {
        double[] moved = [.. weights];
        program.Move(moved, length);
        return Kernels.Largest(moved) < Tolerance.LargestWeight
            ? problem.Region.Snap(moved)
            : throw new SolveFailedException("Newton's method ran away");
    }

    private double RiskOf(double[] weights) => measure.Evaluate(problem.Scenarios.OutcomesOf(weights));

    /// <param name="Program">The solved program of the step.</param>
    /// <param name="ScenarioWeights">The slope of the risk in each scenario's loss.</param>
    /// <param name="Slope">The change in the risk that the full step promises, to first order.</param>
    /// <param name="GradientChange">The largest change that the full step makes in the gradient.</param>
    private readonly record struct NewtonStep(
        StepProgram Program,
        double[] ScenarioWeights,
        double Slope,
        double GradientChange
    );
}
