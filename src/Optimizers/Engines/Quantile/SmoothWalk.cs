using System.Numerics;
using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// Annealed Langevin descent on a smoothed VaR, whose gradient is the mean loss of each asset over the scenarios near
/// the VaR. A wide band of scenarios irons out the local minima. It narrows step by step, and the steps and their
/// random kicks shrink with it. The weights that come out only propose a tail: they need not meet the rows exactly.
/// </summary>
internal sealed class SmoothWalk
{
    // The band's first and last half-width, as shares of the spread of the losses around the VaR.
    private const double FirstBand = 0.5;
    private const double LastBand = 0.1;

    // Scenarios are looked for a little beyond the band, since the VaR moves at each step.
    private const float Overhang = 1.1f;

    // The step and the kick per unit of half-width, and the share of each move that carries over to the next.
    private const float StepSize = 0.08f;
    private const double KickSize = 0.07;
    private const float Momentum = 0.87f;

    // The constants above are for a tail of this many scenarios and this many weights off their bounds. More of either
    // make the local minima shallower, and the band and the kicks smaller by this power.
    private const double UsualTail = 35;
    private const double UsualFree = 25;
    private const double LeastFree = 5;
    private const double SizePower = 0.3;

    // Kicks are read from a list of this many more random numbers than there are weights, from a random place on.
    private const int KickPlaces = 1024;

    // A smaller spread, in scaled units, is lost in the rounding of single precision.
    private const float LeastSpread = 1e-5f;

    // The kicks are sized anew, and cancellation is noticed, once in so many steps.
    private const int StepsPerReview = 16;

    // Over more steps than this, a tangent lags so far behind its limit that the walk swings about it.
    private const int StepsPerTangent = 5;

    // The first steps are too rough to count as a result.
    private const double WarmUpShare = 0.2;

    private readonly ResolvedProblem problem;
    private readonly SingleLosses matrix;
    private readonly ValueAtRisk measure;
    private readonly Random random;
    private readonly float[] weights;
    private readonly float[] previous;
    private readonly float[] gradient;
    private readonly float[] losses;
    private readonly float[] kicks;
    private int[] chosen;
    private float[] factors;

    public SmoothWalk(ResolvedProblem problem, SingleLosses matrix, ValueAtRisk measure, double[] start, int seed)
    {
        this.problem = problem;
        this.matrix = matrix;
        this.measure = measure;
        random = new Random(seed);
        weights = RegionProjection.ToSingle(start);
        previous = [.. weights];
        gradient = new float[weights.Length];
        losses = new float[SingleLosses.Padded(matrix.ScenarioCount)];
        kicks = new float[KickPlaces + weights.Length];
        chosen = new int[weights.Length];
        factors = new float[weights.Length];
        foreach (ref float kick in kicks.AsSpan())
        {
            kick = random.NextSingle() - 0.5f;
        }
    }

    /// <summary>The limits on risk, if there are any. The walk keeps within their latest tangents.</summary>
    public LimitTangents? Limits { get; init; }

    /// <summary>The weights of least VaR on the walk; null where tied losses leave nothing to smooth.</summary>
    public double[]? Run(Aim aim, int steps, CancellationToken token)
    {
        (float level, float spread) = SpreadOfStart();
        if (spread < LeastSpread)
        {
            return null;
        }

        ComputeLosses();
        float[] mobility = Mobility(spread);
        float[] kickScale = Array.ConvertAll(mobility, MathF.Sqrt);
        var projection = new RegionProjection(aim.RegionIn(problem), mobility);
        var band = new QuantileBand(problem.Scenarios, measure, level);
        double tailFactor = Math.Pow(UsualTail / (measure.Alpha * matrix.ScenarioCount), SizePower);
        double lastBand = LastBand * Math.Min(1, tailFactor);
        float narrowing = (float)Math.Pow(lastBand / FirstBand, 1.0 / steps);
        float width = (float)FirstBand * spread;
        float[] best = [.. weights];
        float bestLevel = float.PositiveInfinity;
        float kick = 0;
        band.Follow(losses, width);
        for (int step = 0; step < steps; step++)
        {
            if (step % StepsPerReview == 0)
            {
                token.ThrowIfCancellationRequested();
                kick = (float)(KickSize * tailFactor * Math.Pow(UsualFree / (LeastFree + CountFree()), SizePower));
            }

            if (Limits is not null && step % StepsPerTangent == 0)
            {
                projection.SetTangents(Limits.At(ToDouble(weights)));
            }

            ComputeGradient(band, width);
            Move(StepSize * width, mobility, kick * width, kickScale);
            bool isWithin = projection.Apply(weights);
            if (!ComputeLosses())
            {
                break;
            }

            width *= narrowing;
            band.Follow(losses, Overhang * width);
            if (isWithin && band.Level < bestLevel && step > WarmUpShare * steps)
            {
                bestLevel = band.Level;
                weights.CopyTo(best, 0);
            }
        }

        return ToDouble(best);
    }

    private double[] ToDouble(float[] values) => Array.ConvertAll(values[..matrix.AssetCount], value => (double)value);

    // The VaR, and a third of the distance from the mean to the ES: about that between the VaRs at half and at twice
    // the tail probability, but not shrunk by the losses that an optimum ties at its VaR.
    private (float Level, float Spread) SpreadOfStart()
    {
        Outcomes start = problem.Scenarios.OutcomesOf(ToDouble(weights));
        double spread = (new ExpectedShortfall(measure.Alpha).Evaluate(start) + start.Mean) / 3;
        return ((float)(measure.Evaluate(start) / problem.ReturnScale), (float)(spread / problem.ReturnScale));
    }

    // A weight moves in inverse proportion to the mean square by which its asset differs from the portfolio, so that
    // calm and wild assets change the losses alike.
    private float[] Mobility(float spread)
    {
        float[] mobility = new float[weights.Length];
        int count = matrix.ScenarioCount;
        float leastSquare = spread * spread / 10;
        for (int j = 0; j < matrix.AssetCount; j++)
        {
            float distance = TensorPrimitives.Distance(matrix.Column(j).AsSpan(0, count), losses.AsSpan(0, count));
            mobility[j] = 1 / ((distance * distance / count) + leastSquare);
        }

        return mobility;
    }

    private int CountFree()
    {
        (double[] lower, double[] upper, _) = problem.Region;
        int free = 0;
        for (int j = 0; j < lower.Length; j++)
        {
            free += weights[j] > (float)lower[j] && weights[j] < (float)upper[j] ? 1 : 0;
        }

        return free;
    }

    // False if the walk has run away.
    private bool ComputeLosses()
    {
        int held = 0;
        float leverage = 0;
        for (int j = 0; j < matrix.AssetCount; j++)
        {
            chosen[held] = j;
            factors[held] = weights[j];
            held += weights[j] != 0 ? 1 : 0;
            leverage += Math.Abs(weights[j]);
        }

        matrix.CombineColumns(chosen.AsSpan(0, held), factors, losses);
        losses.AsSpan(matrix.ScenarioCount).Fill(float.NegativeInfinity);
        return leverage < Tolerance.LargestWeight;
    }

    // Each scenario counts by its probability and the biweight kernel (1 - u²)², where u = (loss - VaR) / width.
    private void ComputeGradient(QuantileBand band, float width)
    {
        if (chosen.Length < band.Members.Length)
        {
            chosen = new int[2 * band.Members.Length];
            factors = new float[chosen.Length];
        }

        ReadOnlySpan<double> probabilities = problem.Scenarios.Probabilities;
        float perLoss = 1 / width;
        int count = 0;
        float total = 0;
        foreach (int s in band.Members)
        {
            float u = (losses[s] - band.Level) * perLoss;
            float height = float.MaxNative(1 - (u * u), 0);
            float factor = height * height * (probabilities.IsEmpty ? 1 : (float)probabilities[s]);
            chosen[count] = s;
            factors[count] = factor;
            total += factor;
            count += factor > 0 ? 1 : 0;
        }

        matrix.CombineRows(chosen.AsSpan(0, count), factors, gradient);
        TensorPrimitives.Multiply(gradient, 1 / total, gradient);
    }

    private void Move(float step, float[] mobility, float kick, float[] kickScale)
    {
        int place = random.Next(KickPlaces);
        for (int j = 0; j < weights.Length; j += Vector<float>.Count)
        {
            var now = new Vector<float>(weights, j);
            Vector<float> carried = (now - new Vector<float>(previous, j)) * Momentum;
            Vector<float> downhill = new Vector<float>(gradient, j) * new Vector<float>(mobility, j) * -step;
            Vector<float> kicked = new Vector<float>(kicks, place + j) * new Vector<float>(kickScale, j) * kick;
            now.CopyTo(previous, j);
            (now + carried + downhill + kicked).CopyTo(weights, j);
        }
    }
}
