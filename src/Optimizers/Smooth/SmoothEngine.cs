using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Formulations;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Simplex;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Smooth;

/// <summary>Newton's method with a line search, on the held assets, for any measure with second derivatives.</summary>
internal sealed class SmoothEngine(ResolvedProblem problem, RiskMeasure measure, SmoothFormulation formulation, CancellationToken token) : IConvexEngine
{
    private const int MostSteps = 100;

    private MinimaxStart? minimax;
    private double[]? previous;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        (double[] start, Candidate? settled) = Begin(mean, target.Region);
        if (settled is not null)
        {
            return settled;
        }

        // The last optimum, moved to the new target by one full step, is usually close to the next.
        if (previous is not null && Model(target.Region, new WorkingSet(problem), previous, RiskOf(previous), start) is { } model
            && Moved(previous, model.Program, 1) is var predicted && RiskOf(predicted) < RiskOf(start))
        {
            start = predicted;
        }

        Candidate found = Minimise(target.Region, start);
        previous = found.Weights;
        return found with { Certificate = target.Translate(found.Certificate) };
    }

    private (double[] Start, Candidate? Settled) Begin(double? mean, Region region)
    {
        double[] Vertex() => LinearProgram.FeasiblePoint(region) ?? throw new SolveFailedException("the simplex could not reach the return target");
        if (measure is not (AumannSerrano or EntropicValueAtRisk))
        {
            return (Vertex(), null);
        }

        Candidate safest = (minimax ??= new MinimaxStart(problem, token)).Safest(mean);
        if (measure is AumannSerrano)
        {
            (double[] start, bool isRiskless) = minimax.WithFiniteRiskiness(measure, safest.Weights, region, mean is not null);
            return (start, isRiskless ? new Candidate(start, new Certificate(), Engine.Newton) : null);
        }

        // Entropic VaR is at most the worst loss, and equals it, with a kink, where enough scenarios tie for the worst.
        bool isWorstLoss = new Checker(problem, measure, formulation).Check(safest, mean is double exact ? ReturnTarget.AtLeast(exact) : null).Portfolio?.Status == SolveStatus.Optimal;
        return (Kernels.Mix(safest.Weights, Vertex(), 0.1), isWorstLoss ? safest : null);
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
                return new Candidate(weights, new Certificate { RowPrices = new double[region.Rows.Length] }, Engine.Newton);
            }

            (StepProgram program, Expansion expansion, double slope, double gradientChange) =
                Model(region, working, weights, risk, weights) ?? throw new SolveFailedException("Newton's method met a kink");
            double enough = Math.Max(Tolerance.NewtonGap / 100 * Math.Abs(risk), Tolerance.Pricing * problem.ReturnScale);
            bool isPriced = working.Price(region, weights, expansion.Weights, program.RowPrices, enough);
            Certificate? certificate = isPriced && gradientChange <= enough ? formulation.Touch(weights, risk) with { RowPrices = program.RowPrices } : null;
            (weights, risk) = LineSearch(weights, risk, program, slope);
            if (certificate is not null)
            {
                return new Candidate(weights, certificate, Engine.Newton);
            }
        }

        throw new SolveFailedException("Newton's method reached its iteration limit");
    }

    // The solved model, with the fall that its step promises and the largest change that the step makes in the gradient.
    private (StepProgram Program, Expansion Expansion, double Slope, double GradientChange)? Model(Region region, WorkingSet working, double[] weights, double risk, double[] feasible)
    {
        if (measure is Semideviation && risk == 0 || formulation.Expand(problem.Scenarios.OutcomesOf(weights), risk) is not { } expansion)
        {
            return null;
        }

        int[] assets = working.Choose(weights, feasible);
        double[][] columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
        double[] gradient = Array.ConvertAll(columns, column => -TensorPrimitives.Dot<double>(column, expansion.Weights));
        TensorPrimitives.Sqrt<double>(expansion.Curvatures, expansion.Curvatures);
        double[][] hessian = Gram.Of(Array.ConvertAll(columns, expansion.Residual.Invoke), new double[assets.Length], expansion.Curvatures);
        var program = new StepProgram(region, assets, weights, feasible, hessian, gradient);
        program.Solve(gradient, token);
        return (program, expansion, Kernels.Dot(gradient, program.Step), Kernels.Largest(Array.ConvertAll(hessian, row => Kernels.Dot(row, program.Step))));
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
        return Kernels.Largest(moved) < Tolerance.LargestWeight ? problem.Region.Snap(moved) : throw new SolveFailedException("Newton's method ran away");
    }

    private double RiskOf(double[] weights) => measure.Evaluate(problem.Scenarios.OutcomesOf(weights));
}
