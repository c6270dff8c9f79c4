using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data.Simulation;

/// <summary>The return of one random asset of a model file.</summary>
/// <param name="Distribution">Its distribution.</param>
/// <param name="AtScore">Its quantile at Φ(z), as a function of z, through which it is correlated with others.</param>
internal sealed record Marginal(Distribution Distribution, Func<double, double> AtScore)
{
    private const int MostDepth = 8;

    private static readonly Bounds Freedom = new(
        x => x is > 1 and <= 1e4,
        "a number above 1, where the mean exists, and at most 10000"
    );

    public static string[] Types { get; } = ["normal", "t", "lognormal", "mixture", "discrete", "bond"];

    /// <summary>Reads an entry that may also have the <paramref name="outer"/> fields.</summary>
    public static Marginal Read(Entry entry, string[] outer, int depth = 0)
    {
        void Allow(params string[] own) => entry.Allow([.. outer, "type", .. own]);
        switch (entry.Choice("type", Types))
        {
            case "normal":
                Allow("mean", "deviation");
                (double mean, double deviation) = (
                    entry.Number("mean", Bounds.Any),
                    entry.Number("deviation", Bounds.Volatility)
                );
                return deviation == 0
                    ? Of(Distribution.Constant(mean))
                    : new(entry.At("deviation", () => Distribution.Normal(mean, deviation)), z =>
                        mean + (deviation * z)
                    );
            case "t":
                Allow("mean", "deviation", "scale", "degreesOfFreedom");
                return Student(entry);
            case "lognormal":
                Allow("logMean", "logDeviation");
                (double mu, double sigma) = (
                    entry.Number("logMean", new(x => Math.Abs(x) <= 100, "a number from -100 to 100")),
                    entry.Number("logDeviation", Bounds.Volatility)
                );
                return new(entry.At("logDeviation", () => Distribution.Lognormal(mu, sigma, -1)), z =>
                    LogReturns.ToSimple(mu + (sigma * z))
                );
            case "mixture":
                Allow("components");
                (double, Distribution)[] components =
                    depth < MostDepth
                        ? Array.ConvertAll(entry.Entries("components", "component"), part => Component(part, depth + 1))
                        : throw entry.Refusal(
                            "components",
                            "mixtures are nested too deeply. List the components in one mixture."
                        );
                return Of(entry.At("components", () => Distribution.Mixture(components)));
            case "discrete":
                Allow("outcomes", "probabilities");
                double[] outcomes = entry.Numbers("outcomes", Bounds.Any);
                double[] chances = entry.Has("probabilities")
                    ? entry.Numbers("probabilities", Bounds.Share)
                    : Array.ConvertAll(outcomes, _ => 1.0 / outcomes.Length);
                return chances.Length == outcomes.Length
                    ? Of(Distribution.Of(entry.At("probabilities", () => new Outcomes(outcomes, chances))))
                    : throw entry.Refusal(
                        "probabilities",
                        $"there are {chances.Length}, for {Wording.Count(outcomes.Length, "outcome")}. "
                            + "Give one for each."
                    );
            default:
                Allow("coupon", "defaultProbability", "recovery");
                double chance = entry.Number("defaultProbability", Bounds.Share);
                return Of(
                    Distribution.Of(
                        new Outcomes(
                            [
                                (entry.Optional("recovery", Bounds.Share) ?? 0) - 1,
                                entry.Number("coupon", Bounds.Signed),
                            ],
                            [chance, 1 - chance]
                        )
                    )
                );
        }
    }

    private static (double Probability, Distribution Component) Component(Entry entry, int depth)
    {
        Distribution distribution = Read(entry, ["probability"], depth).Distribution;
        return (entry.Number("probability", Bounds.Share), distribution);
    }

    private static Marginal Student(Entry entry)
    {
        double mean = entry.Number("mean", Bounds.Any);
        double freedom = entry.Number("degreesOfFreedom", Freedom);
        if (entry.Has("scale") == entry.Has("deviation"))
        {
            throw entry.Refusal(
                "deviation",
                "give either the standard deviation or 'scale', the factor on a standard t."
            );
        }

        string field = entry.Has("scale") ? "scale" : "deviation";
        double factor =
            field == "scale" ? 1
            : freedom > 2 ? Math.Sqrt((freedom - 2) / freedom)
            : throw entry.Refusal(
                field,
                "a t with 2 degrees of freedom or fewer has no standard deviation. Give 'scale' instead."
            );
        double scale = factor * entry.Number(field, Bounds.Volatility);
        return Of(entry.At(field, () => Distribution.StudentT(freedom, mean, scale)));
    }

    private static Marginal Of(Distribution distribution)
    {
        if (distribution.Outcomes is null)
        {
            return new(distribution, z =>
                distribution.Quantile(Math.Clamp(Normal.CDF(0, 1, z), Probability.Least, Math.BitDecrement(1)))
            );
        }

        // The scores at which a discrete asset steps up to its next outcome.
        (double Value, double Mass)[] atoms = [.. distribution.Parts.Atoms.OrderBy(atom => atom.Value)];
        double below = 0;
        double[] steps = [.. atoms[..^1].Select(atom => Normal.InvCDF(0, 1, Math.Min(below += atom.Mass, 1)))];
        return new(distribution, z =>
            atoms[Array.BinarySearch(steps, z) is var found && found < 0 ? ~found : found].Value
        );
    }
}
