using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>Whether a position's risk is within a limit, and the cash that would bring it there.</summary>
public sealed record Acceptance
{
    // An amount below this share of the position's size is 0.
    private const double Rounding = 1e-13;

    // Beyond this multiple of the position's size, added cash would round away the differences between outcomes.
    private const double MostCash = 1 << 20;

    internal Acceptance(double risk, bool isAcceptable, double cash)
    {
        Risk = risk;
        IsAcceptable = isAcceptable;
        Cash = cash;
    }

    /// <summary>The risk of the position as it is.</summary>
    public double Risk { get; }

    /// <summary>Whether that is at most the limit, up to rounding.</summary>
    public bool IsAcceptable { get; }

    /// <summary>
    /// The least sure amount that, added to every outcome, makes the position acceptable. Negative where cash can be
    /// taken out. Positive infinity where no cash helps, as with volatility, and negative infinity where none can hurt.
    /// </summary>
    public double Cash { get; }

    /// <inheritdoc cref="Of(RiskMeasure, Distribution, double)"/>
    public static Acceptance Of(RiskMeasure measure, Outcomes position, double limit = 0) =>
        Of(measure, Distribution.Of(position), limit);

    /// <summary>Judges a position under any measure whose risk does not rise when cash is added.</summary>
    /// <param name="measure">The measure. It need not be translation invariant.</param>
    /// <param name="position">The profit or return.</param>
    /// <param name="limit">The most risk that is acceptable. For Foster-Hart riskiness, this is one's wealth.</param>
    /// <exception cref="InputException">
    /// The limit is not finite, or the measure does not apply to the position.
    /// </exception>
    public static Acceptance Of(RiskMeasure measure, Distribution position, double limit = 0)
    {
        ArgumentNullException.ThrowIfNull(measure);
        double risk = measure.Evaluate(position);
        double excess = risk - Require.Finite(limit, "The limit");
        double size = SizeOf(position, risk, limit);
        double ExcessWith(double cash) => measure.Evaluate(position.Plus(cash)) - limit;
        bool IsZero(double amount) => Math.Abs(amount) <= Rounding * size;

        // Where cash lowers the risk one for one, the excess is the answer, free of the rounding of a search.
        bool oneForOne =
            double.IsFinite(risk) && IsZero(ExcessWith(excess)) && IsZero(ExcessWith(excess - size) - size);
        double least = oneForOne ? excess : LeastCash(cash => ExcessWith(cash) <= 0, MostCash * size);
        return new Acceptance(risk, excess <= Rounding * size, least);
    }

    // The size of the numbers at hand, above 0, against which rounding is judged.
    private static double SizeOf(Distribution position, double risk, double limit)
    {
        double spread = new MeanAbsoluteDeviation().Evaluate(position);
        double finiteRisk = double.IsFinite(risk) ? Math.Abs(risk) : 0;
        double size = Math.Abs(position.Mean) + spread + Math.Abs(limit) + finiteRisk;
        return size > 0 ? size : 1;
    }

    private static double LeastCash(Func<double, bool> isEnough, double most)
    {
        if (!isEnough(most))
        {
            return double.PositiveInfinity;
        }

        return isEnough(-most) ? double.NegativeInfinity : Roots.First(isEnough, -most, most);
    }
}
