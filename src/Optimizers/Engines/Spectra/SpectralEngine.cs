using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>
/// The method of multipliers for a spectral measure. Newton steps minimise the measure with its kinks rounded off
/// around a centre, which is a guess at the dual solution. The scenario weights that they reach become the next centre,
/// until they prove the weights optimal for the measure itself. The rounding need not vanish for that.
/// </summary>
internal sealed class SpectralEngine : IConvexEngine
{
    // Widths, as shares of the spread of the outcomes: without a centre, with that of the last solve, and the least.
    private const double ColdWidth = 0.3;
    private const double WarmWidth = 0.05;
    private const double LeastWidth = 1e-6;

    // A narrower width needs fewer centres and more steps for each, so it narrows only after so few steps.
    private const int EasySteps = 2;
    private const double Narrowing = 3;

    // A penalty below this share of the closed gap shows that the centre is as good as it needs to be.
    private const double NegligiblePenalty = 0.01;

    private readonly ResolvedProblem problem;
    private readonly CancellationToken token;
    private readonly SmoothedSpectrum smoothed;
    private readonly SmoothedDescent descent;
    private readonly MovingAssets moving;
    private readonly NeighbourStart neighbours;

    public SpectralEngine(ResolvedProblem problem, Spectral measure, CancellationToken token)
    {
        this.problem = problem;
        this.token = token;
        smoothed = new SmoothedSpectrum(problem.Scenarios, measure);
        descent = new SmoothedDescent(problem, smoothed, token);
        moving = new MovingAssets(problem.Region);
        neighbours = new NeighbourStart(problem);
    }

    /// <summary>The Newton steps of all solves so far.</summary>
    public long Steps { get; private set; }

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        Start(target, mean);
        long lastStep = Steps + 400 + (5L * problem.Region.AssetCount);
        while (true)
        {
            long firstStep = Steps;
            double[] rowPrices = Settle(target.Region, lastStep);
            var evidence = new Certificate { ScenarioWeights = smoothed.Weights, RowPrices = rowPrices };
            var candidate = new Candidate(descent.Weights, target.Translate(evidence), Engine.Newton);

            double[] costs = descent.Losses(problem.Scenarios.Columns);
            double weightedLoss = Kernels.Dot(costs, descent.Weights);
            double closed = Math.Max(Tolerance.NewtonGap * Math.Abs(weightedLoss), ClosedAtZero);
            double bound = LowerBound(candidate, mean, costs);
            bool hasNewcomers = moving.TryAdd(descent.Weights, costs, Tolerance.Pricing * problem.ReturnScale);
            bool isStationary = weightedLoss - bound <= closed;
            if (isStationary && smoothed.ExactRisk(descent.Outcomes) - bound <= closed)
            {
                smoothed.Recentre();
                neighbours.Remember(descent.Weights);
                return candidate;
            }

            if (isStationary || (!hasNewcomers && smoothed.Penalty() > NegligiblePenalty * closed))
            {
                Recentre(narrows: Steps - firstStep <= EasySteps);
            }
        }
    }

    // The gap at which the method stops where the risk is near 0: a tenth of what the checker allows.
    private double ClosedAtZero => Tolerance.GapFloor / 10 * problem.ReturnScale;

    private void Start(MeanRow target, double? mean)
    {
        double[] start = neighbours.For(target, mean);
        double[]? last = neighbours.Last;
        descent.StartAt(start);
        moving.StartAt(start, last ?? start);
        if (last is null)
        {
            smoothed.ClearCentre();
        }

        smoothed.Width = descent.Spread * (last is null ? ColdWidth : WarmWidth);
        smoothed.MoveTo(descent.Outcomes);
    }

    // Steps until the smoothed measure is near its least value, and returns the prices of the rows there.
    private double[] Settle(Region region, long lastStep)
    {
        new MemoryEstimate(problem).RequireNewtonStep(moving.Assets.Length);
        while (Steps++ < lastStep)
        {
            token.ThrowIfCancellationRequested();
            if (descent.Step(region, moving.Assets) is { IsSettled: true } step)
            {
                return step.RowPrices;
            }
        }

        throw new SolveFailedException("Newton's method reached its iteration limit");
    }

    // The bound that the checker will find. It leaves the costs reduced by the prices.
    private double LowerBound(Candidate candidate, double? mean, double[] costs)
    {
        ReturnTarget? target = null;
        if (mean is double level)
        {
            target = problem.Source.CostRate > 0 ? ReturnTarget.AtLeast(level) : ReturnTarget.Exactly(level);
        }

        double leverage = TensorPrimitives.SumOfMagnitudes<double>(problem.Segments.Join(candidate.Weights));
        return new Lagrangian(problem, candidate, target, Math.Max(1, leverage)).Least(costs);
    }

    private void Recentre(bool narrows)
    {
        smoothed.Recentre();
        if (narrows)
        {
            smoothed.Width = Math.Max(smoothed.Width / Narrowing, LeastWidth * descent.Spread);
        }

        smoothed.MoveTo(descent.Outcomes);
    }
}
