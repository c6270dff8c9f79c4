using System.Numerics;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>A function of an outcome, applied to a vector of outcomes at once.</summary>
internal interface IOutcomeFunction
{
    Vector<double> Of(Vector<double> x);
}

/// <summary>Vectorised expectations. Empty probabilities mean equally likely.</summary>
internal static class Expectation
{
    /// <summary>E f(X), where f is finite at every value.</summary>
    public static double Of<TFunction>(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities, TFunction f)
        where TFunction : struct, IOutcomeFunction
    {
        int width = Vector<double>.Count;
        int whole = values.Length - (values.Length % width);
        Vector<double> sums = default;
        for (int s = 0; s < whole; s += width)
        {
            Vector<double> terms = f.Of(new Vector<double>(values[s..]));
            sums += probabilities.IsEmpty ? terms : terms * new Vector<double>(probabilities[s..]);
        }

        double sum = Vector.Sum(sums);
        for (int s = whole; s < values.Length; s++)
        {
            sum += f.Of(new Vector<double>(values[s]))[0] * (probabilities.IsEmpty ? 1 : probabilities[s]);
        }

        return probabilities.IsEmpty ? sum / values.Length : sum;
    }

    /// <summary>P(X ≤ level).</summary>
    public static double AtMost(Outcomes x, double level) => Of(x.Values, x.Probabilities, new Indicator(level));

    /// <summary>E max(level - X, 0).</summary>
    public static double Shortfall(Outcomes x, double level) => Of(x.Values, x.Probabilities, new Deficit(level));

    /// <summary>E max(level - X, 0)².</summary>
    public static double SquaredShortfall(Outcomes x, double level) =>
        Of(x.Values, x.Probabilities, new SquaredDeficit(level));

    private readonly struct Indicator(double level) : IOutcomeFunction
    {
        public Vector<double> Of(Vector<double> x) =>
            Vector.LessThanOrEqual<double>(x, new Vector<double>(level)) & Vector<double>.One;
    }

    private readonly struct Deficit(double level) : IOutcomeFunction
    {
        public Vector<double> Of(Vector<double> x) =>
            Vector.MaxNative(new Vector<double>(level) - x, Vector<double>.Zero);
    }

    private readonly struct SquaredDeficit(double level) : IOutcomeFunction
    {
        public Vector<double> Of(Vector<double> x)
        {
            Vector<double> deficit = new Deficit(level).Of(x);
            return deficit * deficit;
        }
    }
}
