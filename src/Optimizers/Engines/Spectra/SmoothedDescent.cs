using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>What a Newton step found.</summary>
/// <param name="RowPrices">The dual solution of its quadratic program.</param>
/// <param name="IsSettled">Whether the smoothed measure is near enough to its least value for a new centre.</param>
internal readonly record struct Descent(double[] RowPrices, bool IsSettled);

/// <summary>Damped Newton steps on a <see cref="SmoothedSpectrum"/>, which is kept at the present weights.</summary>
internal sealed class SmoothedDescent(ResolvedProblem problem, SmoothedSpectrum smoothed, CancellationToken token)
{
    // The pools leave many directions flat, so each asset gets some curvature of its own. Its unit is the typical
    // squared return divided by the spread of the outcomes, which is about what the measure has on a larger scale.
    private const double FirstDamping = 0.5;
    private const double MostDamping = 3;
    private const double FastestDampingFall = 0.05;

    // Shares of the first slope. The line search ends within the first. A full step that leaves more than the second
    // was damped too much, and one that leaves less than the third has met the least value.
    private const double FlatEnough = 0.3;
    private const double StillFalling = 0.2;
    private const double Flat = 0.02;

    // A step that is cut to less than this was damped too little.
    private const double ShortStep = 0.3;
    private const int MostTrials = 40;

    private readonly PoolHessian poolHessian = new(smoothed, problem.Source.Options.Threads);
    private readonly double[] rates = new double[problem.Scenarios.Count];
    private readonly double[] trial = new double[problem.Scenarios.Count];
    private double damping;

    public double[] Weights { get; private set; } = [];

    public double[] Outcomes { get; } = new double[problem.Scenarios.Count];

    /// <summary>The standard deviation of the first outcomes, kept above 0.</summary>
    public double Spread { get; private set; }

    private int Threads => problem.Source.Options.Threads;

    /// <summary>Starts from feasible weights, which the steps change in place.</summary>
    public void StartAt(double[] weights)
    {
        Weights = weights;
        Array.Clear(Outcomes);
        Products.AddColumns(problem.Scenarios.Columns, weights, Outcomes, Outcomes.Length, Threads);
        Spread = Math.Max(TensorPrimitives.StdDev<double>(Outcomes), Tolerance.NewtonStep * problem.ReturnScale);
        damping = FirstDamping;
    }

    /// <summary>Takes one step in some assets.</summary>
    public Descent Step(Region region, int[] assets)
    {
        double[][] columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
        double[] gradient = Losses(columns);
        var program = new StepProgram(region, assets, Weights, Weights, DampedHessian(columns), gradient);
        program.Solve(gradient, token);
        Array.Clear(rates);
        Products.AddColumns(columns, program.Step.ToArray(), rates, rates.Length, Threads);

        double fall = -Kernels.Dot(gradient, program.Step);
        bool isNoise = fall < Tolerance.Rounding * Spread;
        (double length, double slope) = isNoise ? (1, SlopeAt(1)) : LineSearch(fall);
        Move(program, length, region);
        AdaptDamping(length, fall > 0 ? -slope / fall : 0);

        bool hasMetLeast = length == 1 && Math.Abs(slope) < Flat * fall;
        return new Descent(program.RowPrices, isNoise || hasMetLeast || fall < smoothed.Penalty());
    }

    /// <summary>The loss of some assets under the present scenario weights, which is the gradient.</summary>
    public double[] Losses(double[][] columns)
    {
        double[] losses = new double[columns.Length];
        Products.AddRows(columns, smoothed.Weights, losses, Threads);
        TensorPrimitives.Negate<double>(losses, losses);
        return losses;
    }

    private double[][] DampedHessian(double[][] columns)
    {
        double[][] hessian = poolHessian.Of(columns, token);
        double added = damping * problem.ReturnScale * (problem.ReturnScale / Spread);
        for (int k = 0; k < hessian.Length; k++)
        {
            hessian[k][k] += added;
        }

        return hessian;
    }

    // The slope rises piecewise linearly from -fall. Its root is found by Newton's method within a bracket, and where
    // that leaves the bracket, by the secant or, every third time, by halving.
    private (double Length, double Slope) LineSearch(double fall)
    {
        (double Length, double Slope) low = (0, -fall);
        (double Length, double Slope) high = (1, SlopeAt(1));
        (double Length, double Slope) last = high;
        for (int count = 1; count < MostTrials && high.Slope > 0 && Math.Abs(last.Slope) > FlatEnough * fall; count++)
        {
            token.ThrowIfCancellationRequested();
            double length = last.Length - (last.Slope / smoothed.CurvatureAlong(rates));
            if (!(length > low.Length && length < high.Length))
            {
                double share = count % 3 == 0 ? 0.5 : low.Slope / (low.Slope - high.Slope);
                length = low.Length + (share * (high.Length - low.Length));
            }

            last = (length, SlopeAt(length));
            if (last.Slope > 0)
            {
                high = last;
            }
            else
            {
                low = last;
            }
        }

        return last;
    }

    private double SlopeAt(double length)
    {
        TensorPrimitives.MultiplyAdd(rates, length, Outcomes, trial);
        smoothed.MoveTo(trial);
        return -Kernels.Dot(smoothed.Weights, rates);
    }

    // The length is that of the last trial.
    private void Move(StepProgram program, double length, Region region)
    {
        program.Move(Weights, length);
        region.Snap(Weights);
        trial.CopyTo(Outcomes, 0);
        if (!(Kernels.Largest(Weights) < Tolerance.LargestWeight))
        {
            throw new SolveFailedException("Newton's method ran away");
        }
    }

    // After a full step, the share of the slope that is gone is the true curvature as a share of the model's.
    private void AdaptDamping(double length, double slopeLeft)
    {
        if (length == 1 && slopeLeft > StillFalling)
        {
            damping *= Math.Max(1 - slopeLeft, FastestDampingFall);
        }
        else if (length < ShortStep)
        {
            damping = Math.Min(2 * damping, MostDamping);
        }
    }
}
