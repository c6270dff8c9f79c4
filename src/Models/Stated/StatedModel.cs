using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Distributions;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Models.Stated;

/// <summary>An asset of a <see cref="StatedModel"/>. It has either a marginal distribution or a payoff.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsHidden">Whether it serves only as an underlying, and is left out of the scenarios.</param>
/// <param name="Marginal">Its distribution; null for a payoff.</param>
/// <param name="Payoff">Its return as a function of an earlier asset's; null for a random asset.</param>
internal sealed record ModelAsset(string Name, bool IsHidden, Marginal? Marginal, Payoff? Payoff);

/// <summary>A model whose distributions the user states, as in a model file.</summary>
/// <param name="assets">The assets, with each payoff after its underlying.</param>
/// <param name="correlated">The positions of the assets that share a Gaussian copula. Others are independent.</param>
/// <param name="correlations">The correlations of that copula; null if no assets are correlated.</param>
internal sealed class StatedModel(ModelAsset[] assets, int[] correlated, CovarianceMatrix? correlations)
{
    /// <summary>The most joint outcomes that are listed in <see cref="ScenarioModel.Exact"/>.</summary>
    public const int MostExactScenarios = 65_536;

    private readonly int[] shown = [.. Enumerable.Range(0, assets.Length).Where(i => !assets[i].IsHidden)];

    /// <summary>The model to draw from. Its notices are the given ones, to which its own are added.</summary>
    public ScenarioModel Build(List<string> notices)
    {
        var names = new AssetList(shown.Select(i => assets[i].Name));
        CorrelatedNormals? copula = correlations is null ? null : new(correlations);
        Sampler?[] samplers = [.. assets.Select(IndependentSampler)];
        bool isDiscrete = assets.All(asset => asset.Marginal is null or { Distribution.Outcomes: not null });
        double jointOutcomes = CountJointOutcomes();
        bool isExact = isDiscrete && copula is null && jointOutcomes <= MostExactScenarios;
        if (isDiscrete && !isExact)
        {
            string reason = copula is null ? $"has more than {MostExactScenarios} joint outcomes" : "has correlations";
            notices.Add($"The model is discrete, but {reason}, so its scenarios are drawn and not listed exactly.");
        }

        string[] notNormal = [.. correlated.Where(i => !IsNormal(assets[i].Marginal!)).Select(i => assets[i].Name)];
        if (notNormal.Length > 0)
        {
            notices.Add(
                $"{Spelling.Quote(notNormal)}: the stated correlations are those of a Gaussian copula. "
                    + "The returns are not normal, so their own correlations are weaker."
            );
        }

        return new ScenarioModel(names, () => NewFiller(copula, samplers))
        {
            Notices = notices,
            Exact = isExact ? ListOutcomes(names, (int)jointOutcomes) : null,
        };
    }

    private static bool IsNormal(Marginal marginal) =>
        marginal.Distribution.Decomposition is { Atoms: [], ContinuousParts: [{ Variable: StandardNormal }] };

    private static void Map(double[] from, Func<double, double> function, double[] to)
    {
        for (int s = 0; s < from.Length; s++)
        {
            to[s] = function(from[s]);
        }
    }

    private Sampler? IndependentSampler(ModelAsset asset, int position) =>
        asset.Marginal is null || correlated.Contains(position) ? null : new Sampler(asset.Marginal.Distribution);

    // A double, because the product soon overflows any integer.
    private double CountJointOutcomes()
    {
        double count = 1;
        foreach (ModelAsset asset in assets)
        {
            count *= asset.Marginal?.Distribution.Decomposition.Atoms.Length ?? 1;
        }

        return count;
    }

    private BlockFiller NewFiller(CorrelatedNormals? copula, Sampler?[] samplers)
    {
        double[][] returns = DrawBlock.Create(assets.Length);

        // A correlated asset's column first receives its normal scores, which are then mapped to returns in place.
        double[][] scores = Array.ConvertAll(correlated, i => returns[i]);
        BlockFiller? fillScores = copula?.NewFiller();
        return (random, block) =>
        {
            fillScores?.Invoke(random, scores);
            for (int i = 0; i < assets.Length; i++)
            {
                if (samplers[i] is Sampler sampler)
                {
                    sampler.Fill(returns[i], random);
                }
                else if (assets[i].Payoff is Payoff payoff)
                {
                    Map(returns[payoff.Underlying], payoff.Of, returns[i]);
                }
                else
                {
                    Map(returns[i], assets[i].Marginal!.AtScore, returns[i]);
                }
            }

            for (int j = 0; j < shown.Length; j++)
            {
                returns[shown[j]].CopyTo(block[j], 0);
            }
        };
    }

    // A scenario's index is read as a mixed-radix number: each random asset has one digit, which picks its outcome.
    private ScenarioSet ListOutcomes(AssetList names, int count)
    {
        double[][] returns = Array.ConvertAll(assets, _ => new double[count]);
        double[] probabilities = [.. Enumerable.Repeat(1.0, count)];
        int stride = count;
        for (int i = 0; i < assets.Length; i++)
        {
            if (assets[i].Payoff is Payoff payoff)
            {
                Map(returns[payoff.Underlying], payoff.Of, returns[i]);
                continue;
            }

            (double Value, double Mass)[] atoms = assets[i].Marginal!.Distribution.Decomposition.Atoms;
            stride /= atoms.Length;
            for (int s = 0; s < count; s++)
            {
                (double value, double mass) = atoms[s / stride % atoms.Length];
                returns[i][s] = value;

                // The probability must not underflow to 0, since even the rarest outcome can set the worst loss.
                probabilities[s] = Math.Max(probabilities[s] * mass, Probability.Least);
            }
        }

        return ScenarioSet.WrapColumns(names, shown.Select(i => returns[i]), probabilities);
    }
}
