using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Distributions;

namespace PortfolioOpt.Data.Simulation;

/// <summary>An asset of a model file, which has either a distribution or a payoff.</summary>
internal sealed record ModelAsset(string Name, bool IsHidden, Marginal? Marginal, Payoff? Payoff);

/// <summary>
/// Draws or lists the scenarios of a model file. The <paramref name="linked"/> assets share a Gaussian copula; the
/// others are independent.
/// </summary>
internal sealed class StatedModel(ModelAsset[] assets, int[] linked, CovarianceMatrix? correlations)
{
    private readonly int[] shown = [.. Enumerable.Range(0, assets.Length).Where(i => !assets[i].IsHidden)];

    public ScenarioModel Build(List<string> notices)
    {
        var names = new AssetList(shown.Select(i => assets[i].Name));
        CorrelatedNormals? normals = correlations is null ? null : new(correlations);
        Sampler?[] samplers =
        [
            .. assets.Select(
                (asset, i) =>
                    asset.Marginal is null || linked.Contains(i) ? null : new Sampler(asset.Marginal.Distribution)
            ),
        ];
        bool isDiscrete = Array.TrueForAll(assets, asset =>
            asset.Marginal is null or { Distribution.Outcomes: not null }
        );
        double outcomes = assets.Aggregate(1.0, (count, asset) =>
            count * (asset.Marginal?.Distribution.Parts.Atoms.Length ?? 1)
        );
        bool isExact = isDiscrete && normals is null && outcomes <= ModelFile.MostExactScenarios;
        if (isDiscrete && !isExact)
        {
            notices.Add(
                "The model is discrete, but "
                    + $"{(normals is null ? $"has more than {ModelFile.MostExactScenarios} joint outcomes" : "has correlations")}, "
                    + "so its scenarios are drawn and not listed exactly."
            );
        }

        if (
            linked
                .Where(i =>
                    assets[i].Marginal!.Distribution.Parts is not { Atoms: [], Pieces: [{ Shape: NormalShape }] }
                )
                .Select(i => assets[i].Name)
                .ToArray()
            is [_, ..] others
        )
        {
            notices.Add(
                $"{Spelling.Quote(others)}: the stated correlations are those of a Gaussian copula. "
                    + "The returns are not normal, so their own correlations are weaker."
            );
        }

        return new ScenarioModel(names, () => NewFiller(normals, samplers))
        {
            Notices = notices,
            Exact = isExact ? List(names, (int)outcomes) : null,
        };
    }

    private BlockFiller NewFiller(CorrelatedNormals? normals, Sampler?[] samplers)
    {
        double[][] all = DrawBlock.Create(assets.Length);
        double[][] scores = Array.ConvertAll(linked, i => all[i]);
        BlockFiller? fillScores = normals?.NewFiller();
        return (random, block) =>
        {
            fillScores?.Invoke(random, scores);
            for (int i = 0; i < assets.Length; i++)
            {
                if (samplers[i] is Sampler sampler)
                {
                    sampler.Fill(all[i], random);
                }
                else if (assets[i].Payoff is Payoff payoff)
                {
                    Map(all[payoff.Underlying], payoff.Of, all[i]);
                }
                else
                {
                    Map(all[i], assets[i].Marginal!.AtScore, all[i]);
                }
            }

            for (int j = 0; j < shown.Length; j++)
            {
                all[shown[j]].CopyTo(block[j], 0);
            }
        };
    }

    // The number of a scenario has one digit per random asset, which picks that asset's outcome.
    private ScenarioSet List(AssetList names, int count)
    {
        double[][] all = Array.ConvertAll(assets, _ => new double[count]);
        double[] probabilities = [.. Enumerable.Repeat(1.0, count)];
        for (int i = 0, stride = count; i < assets.Length; i++)
        {
            if (assets[i].Payoff is Payoff payoff)
            {
                Map(all[payoff.Underlying], payoff.Of, all[i]);
                continue;
            }

            (double Value, double Mass)[] atoms = assets[i].Marginal!.Distribution.Parts.Atoms;
            stride /= atoms.Length;
            for (int s = 0; s < count; s++)
            {
                (all[i][s], double mass) = atoms[s / stride % atoms.Length];

                // An outcome too rare for a double still sets the worst loss.
                probabilities[s] = Math.Max(probabilities[s] * mass, Probability.Least);
            }
        }

        return ScenarioSet.WrapColumns(names, shown.Select(i => all[i]), probabilities);
    }

    private static void Map(double[] from, Func<double, double> function, double[] to)
    {
        for (int s = 0; s < from.Length; s++)
        {
            to[s] = function(from[s]);
        }
    }
}
