using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using PortfolioOpt.Models.Stated;

namespace PortfolioOpt.Data;

/// <summary>Reads the random assets of a model file.</summary>
internal static class MarginalEntries
{
    private const int DeepestMixture = 8;

    private static readonly NumberRange DegreesOfFreedom = new(
        x => x is > 1 and <= 1e4,
        "a number above 1, where the mean exists, and at most 10000"
    );
    private static readonly NumberRange LogMean = new(x => Math.Abs(x) <= 100, "a number from -100 to 100");

    public static string[] Types { get; } = ["normal", "t", "lognormal", "mixture", "discrete", "bond"];

    /// <summary>Reads an asset, or a component of a mixture.</summary>
    /// <param name="entry">The entry.</param>
    /// <param name="callerFields">The fields that it may have besides those of its type.</param>
    /// <param name="depth">The number of mixtures that it lies in.</param>
    public static Marginal Read(JsonEntry entry, string[] callerFields, int depth = 0)
    {
        void Allow(params string[] own) => entry.Allow([.. callerFields, "type", .. own]);
        switch (entry.Choice("type", Types))
        {
            case "normal":
                Allow("mean", "deviation");
                return Gaussian(entry);
            case "t":
                Allow("mean", "deviation", "scale", "degreesOfFreedom");
                return StudentT(entry);
            case "lognormal":
                Allow("logMean", "logDeviation");
                return Lognormal(entry);
            case "mixture":
                Allow("components");
                return Mixture(entry, depth);
            case "discrete":
                Allow("outcomes", "probabilities");
                return Discrete(entry);
            default:
                Allow("coupon", "defaultProbability", "recovery");
                return Bond(entry);
        }
    }

    private static Marginal Gaussian(JsonEntry entry)
    {
        double mean = entry.Number("mean", NumberRange.Finite);
        double deviation = entry.Number("deviation", NumberRange.Volatility);
        return deviation == 0
            ? Marginal.Of(Distribution.Constant(mean))
            : entry.At("deviation", () => Marginal.Gaussian(mean, deviation));
    }

    private static Marginal StudentT(JsonEntry entry)
    {
        double mean = entry.Number("mean", NumberRange.Finite);
        double freedom = entry.Number("degreesOfFreedom", DegreesOfFreedom);
        bool hasScale = entry.Has("scale");
        if (hasScale == entry.Has("deviation"))
        {
            throw entry.Refusal(
                "deviation",
                "give either the standard deviation or 'scale', the factor on a standard t."
            );
        }

        if (!hasScale && freedom <= 2)
        {
            throw entry.Refusal(
                "deviation",
                "a t with 2 degrees of freedom or fewer has no standard deviation. Give 'scale' instead."
            );
        }

        // A standard t has the variance ν / (ν - 2).
        string field = hasScale ? "scale" : "deviation";
        double toScale = hasScale ? 1 : Math.Sqrt((freedom - 2) / freedom);
        double scale = toScale * entry.Number(field, NumberRange.Volatility);
        return Marginal.Of(entry.At(field, () => Distribution.StudentT(freedom, mean, scale)));
    }

    private static Marginal Lognormal(JsonEntry entry)
    {
        double logMean = entry.Number("logMean", LogMean);
        double logDeviation = entry.Number("logDeviation", NumberRange.Volatility);
        return entry.At("logDeviation", () => Marginal.Lognormal(logMean, logDeviation));
    }

    private static Marginal Mixture(JsonEntry entry, int depth)
    {
        if (depth >= DeepestMixture)
        {
            throw entry.Refusal("components", "mixtures are nested too deeply. List the components in one mixture.");
        }

        JsonEntry[] parts = entry.Entries("components", "component");
        (double, Distribution)[] components = Array.ConvertAll(parts, part => Component(part, depth + 1));
        return Marginal.Of(entry.At("components", () => Distribution.Mixture(components)));
    }

    private static (double Probability, Distribution Component) Component(JsonEntry entry, int depth)
    {
        Distribution distribution = Read(entry, ["probability"], depth).Distribution;
        return (entry.Number("probability", NumberRange.Share), distribution);
    }

    private static Marginal Discrete(JsonEntry entry)
    {
        double[] outcomes = entry.Numbers("outcomes", NumberRange.Finite);
        double[] probabilities = entry.Has("probabilities")
            ? entry.Numbers("probabilities", NumberRange.Share)
            : Array.ConvertAll(outcomes, _ => 1.0 / outcomes.Length);
        if (probabilities.Length != outcomes.Length)
        {
            string wanted = MessageText.Count(outcomes.Length, "outcome");
            throw entry.Refusal("probabilities", $"there are {probabilities.Length}, for {wanted}. Give one for each.");
        }

        return Marginal.Of(Distribution.Of(entry.At("probabilities", () => new Outcomes(outcomes, probabilities))));
    }

    private static Marginal Bond(JsonEntry entry)
    {
        double defaultProbability = entry.Number("defaultProbability", NumberRange.Share);
        double recovery = entry.OptionalNumber("recovery", NumberRange.Share) ?? 0;
        double coupon = entry.Number("coupon", NumberRange.SignedFraction);
        return Marginal.Bond(coupon, defaultProbability, recovery);
    }
}
