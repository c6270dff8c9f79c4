using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The ever larger samples through which the first solve behind a <see cref="Screen"/> works up. A sample is the first
/// so many scenarios, with their caps scaled up to the total of all caps.
/// </summary>
internal sealed class SampleSizes(double[] caps, int variableCount)
{
    // The factor between the sizes of one sample and the next, and the least size of the first.
    private const int Growth = 8;
    private const int LeastSize = 500;

    // With more scenarios per variable than this, a smoothed start gains little from the rest.
    private const long MostSmoothedPerVariable = 1000;

    public int First()
    {
        int size = caps.Length;
        while (IsUseful(size / Growth))
        {
            size /= Growth;
        }

        return size;
    }

    public int After(int size) => (long)size * Growth > caps.Length / 2 ? caps.Length : size * Growth;

    /// <summary>The sample, this one or a later one, on which to seek a <see cref="SmoothedStart"/>.</summary>
    public int ForSmoothing(int size)
    {
        while (size < caps.Length && After(size) <= MostSmoothedPerVariable * variableCount)
        {
            size = After(size);
        }

        return size;
    }

    public double CapScaleOf(int size) =>
        TensorPrimitives.Sum<double>(caps) / TensorPrimitives.Sum(caps.AsSpan(0, size));

    public double[] CapsOf(int size)
    {
        double[] scaled = caps[..size];
        TensorPrimitives.Multiply(scaled, CapScaleOf(size), scaled);
        return scaled;
    }

    // A sample tells nothing if it is small, or has far less than its share of the probability.
    private bool IsUseful(int size) =>
        size >= Math.Max(LeastSize, 2 * variableCount) && CapScaleOf(size) < (double)Growth * caps.Length / size;
}
