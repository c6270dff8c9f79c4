using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Value at risk interpolated between two values of a sample, to match Excel or MATLAB. It cannot be minimised.
/// </summary>
public sealed record InterpolatedValueAtRisk : TailMeasure
{
    /// <summary>Creates the measure.</summary>
    /// <param name="alpha">The tail probability: 0.05 for the loss exceeded one time in twenty.</param>
    /// <param name="quantile">
    /// <see cref="QuantileConvention.Excel"/> or <see cref="QuantileConvention.Matlab"/>.
    /// </param>
    /// <exception cref="InputException"><paramref name="alpha"/> is not above 0 and at most 0.5.</exception>
    public InterpolatedValueAtRisk(double alpha, QuantileConvention quantile)
        : base(alpha, "var") =>
        Quantile = quantile is QuantileConvention.Excel or QuantileConvention.Matlab
            ? quantile
            : throw new ArgumentOutOfRangeException(
                nameof(quantile),
                "This convention does not interpolate. Use ValueAtRisk."
            );

    /// <summary>The program whose quantile is matched.</summary>
    public QuantileConvention Quantile { get; }

    /// <inheritdoc/>
    public override string Key => Invariant($"var:{Alpha}");

    /// <inheritdoc/>
    public override string Title => $"VaR {Percent} ({(Quantile == QuantileConvention.Excel ? "Excel" : "MATLAB")})";

    /// <inheritdoc/>
    /// <exception cref="InputException">The outcomes are not equally likely.</exception>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        outcomes = outcomes.Possible();
        if (!outcomes.IsSample && outcomes.Probabilities.ContainsAnyExcept(outcomes.Probabilities[0]))
        {
            throw new InputException(
                $"{Title} is defined only for equally likely scenarios, "
                    + "and these have different probabilities. Use the upper or the lower quantile."
            );
        }

        // The position counts from 0 at the worst outcome, and lies between two ranks.
        int count = outcomes.Count;
        double position =
            Quantile == QuantileConvention.Excel ? Alpha * (count - 1) : Math.Max((Alpha * count) - 0.5, 0);
        double Ranked(int rank) => LowerTail.Of(outcomes.Values, default, (rank + 0.5) / count).Boundary;
        int below = (int)position;
        double low = Ranked(below);
        return 0 - (low + ((position - below) * (Ranked(below + 1) - low)));
    }
}
