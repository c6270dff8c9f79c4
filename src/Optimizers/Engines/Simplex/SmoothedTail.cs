using System.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// <c>Σ cap · max(0, value)</c> with each kink rounded off by a parabola. A scenario's dual weight then rises from 0 to
/// its cap across a band around 0, and only the scenarios in that band have curvature.
/// </summary>
internal sealed class SmoothedTail
{
    private readonly double[] caps;
    private readonly int[] bandBuffer;

    public SmoothedTail(ReadOnlySpan<double> caps)
    {
        Count = caps.Length;
        this.caps = new double[Kernels.Padded(Count)];
        caps.CopyTo(this.caps);
        Values = new double[this.caps.Length];
        Rates = new double[this.caps.Length];
        bandBuffer = new int[Count];
    }

    public int Count { get; }

    /// <summary>The value loss - z of each scenario.</summary>
    public double[] Values { get; }

    /// <summary>The change in each value per unit step.</summary>
    public double[] Rates { get; }

    /// <summary>The width of the band.</summary>
    public double Width { get; set; } = 1;

    /// <summary>The scenarios in the band. Valid until the next call.</summary>
    public Span<int> Band() => Indices.Within(Values.AsSpan(0, Count), Width / 2, bandBuffer);

    public double WeightOf(int s) => caps[s] * Math.Clamp(0.5 + (Values[s] / Width), 0, 1);

    /// <summary>The second derivative of a scenario in the band.</summary>
    public double CurvatureOf(int s) => caps[s] / Width;

    /// <summary>
    /// Steps along <see cref="Rates"/> to the lowest point, or to the longest step if that comes first. Returns the
    /// length.
    /// </summary>
    /// <param name="linearSlope">The slope of the objective's other terms.</param>
    /// <param name="guess">The likely length.</param>
    /// <param name="longest">The longest step.</param>
    public double Descend(double linearSlope, double guess, double longest)
    {
        double SlopeAt(double length) => linearSlope + Slope(length);
        if (!(SlopeAt(0) < 0))
        {
            return 0;
        }

        double length = SlopeAt(longest) <= 0 ? longest : Roots.Positive(SlopeAt, guess);
        Kernels.AddScaled(length, Rates, Values);
        return length;
    }

    /// <summary>The slope along <see cref="Rates"/> after a step.</summary>
    public double Slope(double length)
    {
        double[] values = Values;
        double[] rates = Rates;
        double[] caps = this.caps;
        var perValue = new Vector<double>(1 / Width);
        var half = new Vector<double>(0.5);
        Vector<double> sum = default;
        for (int s = 0; s < caps.Length; s += Vector<double>.Count)
        {
            Vector<double> rate = new(rates, s);
            Vector<double> share = half + ((new Vector<double>(values, s) + (rate * length)) * perValue);
            share = Vector.ClampNative(share, Vector<double>.Zero, Vector<double>.One);
            sum += share * rate * new Vector<double>(caps, s);
        }

        return Vector.Sum(sum);
    }
}
