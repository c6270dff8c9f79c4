using PortfolioOpt.Measures.Distributions;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// The distribution of a return or profit: continuous, discrete or a mixture of both. Measures are computed
/// from it by formula or quadrature, never by sampling. Immutable.
/// </summary>
public sealed class Distribution
{
    private Decomposition? decomposition;

    private Distribution(Outcomes outcomes) => Outcomes = outcomes;

    private Distribution(Decomposition decomposition) => this.decomposition = decomposition;

    /// <summary>The outcomes of a discrete distribution; null if it has a continuous part.</summary>
    public Outcomes? Outcomes { get; }

    /// <summary>The expected value.</summary>
    public double Mean => Outcomes?.Mean ?? Decomposition.Mean;

    /// <summary>The least bound on the loss: negative if every outcome is a gain, infinite if there is none.</summary>
    public double WorstLoss => Outcomes?.WorstLoss ?? 0 - Decomposition.Lowest;

    internal Decomposition Decomposition =>
        decomposition ??= new Decomposition(
            Enumerable.Range(0, Outcomes!.Count).Select(s => (Outcomes.Values[s], Outcomes.ProbabilityOf(s))),
            []
        );

    /// <summary>The distribution of discrete outcomes. Every measure has the same value on it as on them.</summary>
    public static Distribution Of(Outcomes outcomes) =>
        new(outcomes ?? throw new ArgumentNullException(nameof(outcomes)));

    /// <summary>A sure outcome.</summary>
    /// <exception cref="InputException">The value is not finite.</exception>
    public static Distribution Constant(double value) => new(new Outcomes([value], [1]));

    /// <summary>The normal distribution with a standard deviation above 0.</summary>
    /// <exception cref="InputException">A parameter is out of range.</exception>
    public static Distribution Normal(double mean, double deviation) =>
        Of(
            new StandardNormal(),
            Require.Finite(mean, "The mean"),
            Require.Positive(deviation, "The standard deviation")
        );

    /// <summary>
    /// location + scale T, where T is Student's t. The standard deviation is scale √(ν / (ν - 2)), not the scale.
    /// </summary>
    /// <param name="degreesOfFreedom">ν, above 1 (so that there is a mean) and at most 10,000.</param>
    /// <param name="location">The mean.</param>
    /// <param name="scale">Above 0.</param>
    /// <exception cref="InputException">A parameter is out of range.</exception>
    public static Distribution StudentT(double degreesOfFreedom, double location = 0, double scale = 1) =>
        degreesOfFreedom is > 1 and <= 1e4
            ? Of(
                new StandardStudentT(degreesOfFreedom),
                Require.Finite(location, "The location"),
                Require.Positive(scale, "The scale")
            )
            : throw new InputException(
                Invariant($"The degrees of freedom are {degreesOfFreedom}. Give a number above 1, ")
                    + "where the mean exists, and at most 10000; beyond that, use the normal distribution."
            );

    /// <summary>The uniform distribution between two ends.</summary>
    /// <exception cref="InputException">The ends are not finite and in order.</exception>
    public static Distribution Uniform(double low, double high) => Beta(1, 1, low, high);

    /// <summary>The beta distribution stretched between two ends, with shapes from 0.05 to 10,000.</summary>
    /// <exception cref="InputException">A parameter is out of range.</exception>
    public static Distribution Beta(double a, double b, double low = 0, double high = 1)
    {
        if (Require.Finite(low, "The lower end") >= Require.Finite(high, "The upper end"))
        {
            throw new InputException(
                Invariant($"The lower end, {low}, is not below the upper end, {high}. Give the lower one first.")
            );
        }

        Require.Within(a, 0.05, 1e4, "The first shape");
        Require.Within(b, 0.05, 1e4, "The second shape");
        return Of(new StandardBeta(a, b), low, high - low);
    }

    /// <summary>
    /// shift + exp(Y), where Y is normal with mean μ (-100 to 100) and standard deviation σ (0.00001 to 8).
    /// </summary>
    /// <exception cref="InputException">A parameter is out of range.</exception>
    public static Distribution Lognormal(double mu, double sigma, double shift = 0) =>
        Of(
            new StandardLognormal(Require.Within(sigma, 1e-5, 8, "The standard deviation of the logarithm")),
            Require.Finite(shift, "The shift"),
            Math.Exp(Require.Within(mu, -100, 100, "The mean of the logarithm"))
        );

    /// <summary>
    /// One of several distributions, chosen with the given probabilities. This is not a portfolio of them.
    /// </summary>
    /// <exception cref="InputException">There is no component, or the probabilities are not valid.</exception>
    public static Distribution Mixture(params IEnumerable<(double Probability, Distribution Component)> components)
    {
        (double Probability, Distribution Component)[] all = [.. components];
        double[] weights = Probability.CopyOf([.. all.Select(one => one.Probability)], all.Length)
            ?? throw new InputException("The mixture has no components. Give at least one.");
        List<(double Value, double Mass)> atoms = [];
        List<ContinuousPart> parts = [];
        for (int i = 0; i < all.Length; i++)
        {
            Decomposition component = all[i].Component.Decomposition;
            double weight = weights[i];
            atoms.AddRange(component.Atoms.Select(atom => (atom.Value, atom.Mass * weight)));
            parts.AddRange(component.ContinuousParts.Select(part => part.Weighted(weight)));
        }

        return From(atoms, parts);
    }

    /// <summary>The distribution of X + amount.</summary>
    /// <exception cref="InputException">The amount is not finite.</exception>
    public Distribution Plus(double amount) => Map(1, Require.Finite(amount, "The amount to add"));

    /// <summary>The distribution of factor X, for a factor above 0.</summary>
    /// <exception cref="InputException">The factor is out of range.</exception>
    public Distribution Times(double factor) => Map(Require.Positive(factor, "The factor"), 0);

    /// <summary>The distribution of max(X, floor), which has an atom at the floor.</summary>
    /// <exception cref="InputException">The floor is not finite.</exception>
    public Distribution AtLeast(double floor)
    {
        Require.Finite(floor, "The floor");
        return Outcomes is not null
            ? new(Outcomes.Map(x => Math.Max(x, floor)))
            : From(
                Decomposition.Atoms.Where(atom => atom.Value > floor).Append((floor, Decomposition.AtMost(floor))),
                Decomposition.ContinuousParts.Select(part => part.Above(floor))
            );
    }

    /// <summary>P(X ≤ level).</summary>
    public double ProbabilityAtMost(double level) => double.IsNaN(level) ? level : Decomposition.AtMost(level);

    /// <summary>The least x at which P(X ≤ x) exceeds the probability (upper quantile) or reaches it (lower).</summary>
    /// <exception cref="InputException">The probability is not above 0 and below 1.</exception>
    public double Quantile(double probability, QuantileConvention convention = QuantileConvention.Upper) =>
        probability is > 0 and < 1
            ? Decomposition.Quantile(probability, Probability.CheckExact(convention, "A distribution"))
            : throw new InputException(
                Invariant($"There is no quantile at the probability {probability}. Give a number above 0 and below 1.")
            );

    /// <summary>The distribution with gains multiplied by one factor above 0 and losses by another.</summary>
    internal Distribution TimesBySign(double gains, double losses)
    {
        double Scaled(double x) => x * (x > 0 ? gains : losses);
        ContinuousPart[] ScaledSides(ContinuousPart part) =>
            [part.Below(0).Map(losses, 0), part.Above(0).Map(gains, 0)];
        return Outcomes is not null
            ? new(Outcomes.Map(Scaled))
            : From(
                Decomposition.Atoms.Select(atom => (Scaled(atom.Value), atom.Mass)),
                Decomposition.ContinuousParts.SelectMany(ScaledSides)
            );
    }

    private static Distribution Of(StandardVariable variable, double location, double scale) =>
        From([], [new ContinuousPart(variable, location, scale)]);

    private static Distribution From(
        IEnumerable<(double Value, double Mass)> atoms,
        IEnumerable<ContinuousPart> continuousParts
    )
    {
        // Within these limits no variance overflows or underflows.
        ContinuousPart[] all = [.. continuousParts];
        if (all.Any(part => !(part.Scale is >= 1e-100 and <= 1e100 && Math.Abs(part.Location) <= 1e100)))
        {
            throw new InputException(
                "The spread of the distribution is outside 1e-100 to 1e100, or its level is beyond 1e100. "
                    + "State it in another unit."
            );
        }

        var decomposition = new Decomposition(atoms, all);
        if (decomposition.ContinuousParts.Length > 0)
        {
            return new Distribution(decomposition);
        }

        double[] values = [.. decomposition.Atoms.Select(atom => atom.Value)];
        double[] masses = [.. decomposition.Atoms.Select(atom => atom.Mass)];
        return new Distribution(new Outcomes(values, masses));
    }

    private Distribution Map(double factor, double shift) =>
        Outcomes is not null
            ? new(Outcomes.Map(x => (factor * x) + shift))
            : From(
                Decomposition.Atoms.Select(atom => ((factor * atom.Value) + shift, atom.Mass)),
                Decomposition.ContinuousParts.Select(part => part.Map(factor, shift))
            );
}
