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
    private double[]? previous;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        Region region = target.Region;
        Candidate? safest = measure is AumannSerrano or EntropicValueAtRisk ? Safest(mean) : null;
        double[] start = safest?.Weights ?? target.Start();
        if (measure is AumannSerrano)
        {
            (start, bool isRiskless) = minimax!.WithFiniteRiskiness(measure, start, region, mean is not null);
            if (isRiskless)
            {
                return new Candidate(start, new Certificate(), Engine.Newton);
            }
        }

        // The last optimum, moved to the new target by one full step, is usually close to the next.
        if (
            previous is not null
            && Model(region, new WorkingSet(problem), previous, RiskOf(previous), start) is { } model
            && Moved(previous, model.Program, 1) is var predicted
            && RiskOf(predicted) < RiskOf(start)
        )
        {
            start = predicted;
        }

        if (measure is EntropicValueAtRisk)
        {
            (start, Candidate? onKink) = ClearOfKinks(target, mean, start, safest!);
            if (onKink is not null)
            {
                return onKink;
            }
        }

        Candidate found = Minimise(region, start);
        previous = found.Weights;
        return found with { Certificate = target.Translate(found.Certificate) };
    }

    private Candidate Safest(double? mean)
    {
        minimax ??= new MinimaxStart(problem, token);
        if (measure is AumannSerrano)
        {
            return minimax.Safest(mean);
        }

        // That search for the highest mean finds an arbitrage that leaves the worst loss as it is.
        if (mean is null && problem.Region.Lower.Contains(double.NegativeInfinity))
        {
            minimax.Safest(null);
        }

        return minimax.Minimax(mean);
    }

    private bool IsOptimal(Candidate candidate, double? mean) =>
        new Checker(problem, measure, formulation)
            .Check(
                candidate,
                mean is double at
                    ? problem.Source.CostRate > 0
                        ? ReturnTarget.AtLeast(at)
                        : ReturnTarget.Exactly(at)
                    : null
            )
            .Portfolio?.Status == SolveStatus.Optimal;

    // Entropic VaR has kinks where it equals the worst loss, so it has none below the least worst loss. The optima of
    // the entropic risk at ever higher aversion lead there. If the minimax portfolio is optimal, they lead to the
    // proof: of all its dual solutions, which are many where scenarios tie, they tend to the one of least entropy.
    private (double[] Start, Candidate? OnKink) ClearOfKinks(
        MeanRow target,
        double? mean,
        double[] weights,
        Candidate safest
    )
    {
        Outcomes outcomes = problem.Scenarios.OutcomesOf(safest.Weights);
        double ceiling = outcomes.WorstLoss - (Tolerance.NewtonGap * problem.ReturnScale);
        double spread = Math.Max(outcomes.WorstLoss + outcomes.Mean, Tolerance.NewtonStep * problem.ReturnScale);
        for (double theta = 2 / spread; !IsOptimal(safest, mean); theta *= 2)
        {
            if (RiskOf(weights) < ceiling)
            {
                return (weights, null);
            }

            Candidate averse =
                theta * spread < Tolerance.LargestWeight
                    ? new SmoothEngine(
                        problem,
                        new Entropic(theta),
                        new EntropicFormulation(problem.Scenarios, theta),
                        token
                    ).Minimise(target.Region, weights)
                    : throw new SolveFailedException("the optimum lies on a kink");
            (weights, safest) = (averse.Weights, safest with { Certificate = target.Translate(averse.Certificate) });
        }

        return (weights, safest);
    }

    private Candidate Minimise(Region region, double[] weights)
    {
        var working = new WorkingSet(problem);
        double risk = RiskOf(weights);
        for (int step = 0; step < MostSteps; step++)
        {
            token.ThrowIfCancellationRequested();
            if (measure is Semideviation && risk <= Tolerance.Pricing * problem.ReturnScale)
            {
                return new Candidate(
                    weights,
                    new Certificate { RowPrices = new double[region.Rows.Length] },
                    Engine.Newton
                );
            }

            (StepProgram program, Expansion expansion, double slope, double gradientChange) = Model(
                region,
                working,
                weights,
                risk,
                weights
            ) ?? throw new SolveFailedException("Newton's method met a kink");
            double enough = Math.Max(
                Tolerance.NewtonGap / 100 * Math.Abs(risk),
                Tolerance.Pricing * problem.ReturnScale
            );
            bool isPriced = working.Price(region, weights, expansion.Weights, program.RowPrices, enough);
            Certificate? certificate =
                isPriced && gradientChange <= enough
                    ? formulation.Touch(weights, risk) with
                    {
                        RowPrices = program.RowPrices,
                    }
                    : null;
            (weights, risk) = LineSearch(weights, risk, program, slope);
            if (certificate is not null)
            {
                return new Candidate(weights, certificate, Engine.Newton);
            }
        }

        throw new SolveFailedException("Newton's method reached its iteration limit");
    }

    // The solved model, with the fall that its step promises and the largest change that the step makes in the
    // gradient.
    private (StepProgram Program, Expansion Expansion, double Slope, double GradientChange)? Model(
        Region region,
        WorkingSet working,
        double[] weights,
        double risk,
        double[] feasible
    )
    {
        if (
            (measure is Semideviation && risk == 0)
            || formulation.Expand(problem.Scenarios.OutcomesOf(weights), risk) is not { } expansion
        )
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
        double[][] hessian = Gram.Of(
            Array.ConvertAll(columns, expansion.Residual.Invoke),
            new double[assets.Length],
            expansion.Curvatures
        );
        var program = new StepProgram(region, assets, weights, feasible, hessian, gradient);
        program.Solve(gradient, token);
        return (
            program,
            expansion,
            Kernels.Dot(gradient, program.Step),
            Kernels.Largest(Array.ConvertAll(hessian, row => Kernels.Dot(row, program.Step)))
        );
    }

    // Halves the step until the risk falls by a fair share of what the slope promises, or changes only by rounding.
    private (double[] Weights, double Risk) LineSearch(double[] weights, double risk, StepProgram program, double slope)
    {
        double noise = Tolerance.Snap * Math.Max(Math.Abs(risk), problem.ReturnScale);
        for (double length = 1; length > Tolerance.Snap; length /= 2)
        {
            double[] trial = Moved(weights, program, length);
            double trialRisk = RiskOf(trial);
            if (trialRisk <= risk + (1e-4 * length * slope) + noise)
            {
                return (trial, trialRisk);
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
}
