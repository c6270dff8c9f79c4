namespace PortfolioOpt.Analysis;

/// <summary>
/// Two assets whose half-and-half mix is riskier than the mean of their own risks. A convex measure has none.
/// </summary>
public sealed record RiskyPair
{
    internal RiskyPair(string first, string second, double mix, double parts)
    {
        First = first;
        Second = second;
        RiskOfMix = mix;
        RiskOfParts = parts;
    }

    /// <summary>One asset.</summary>
    public string First { get; }

    /// <summary>The other, which comes later in the data.</summary>
    public string Second { get; }

    /// <summary>The risk of the mix.</summary>
    public double RiskOfMix { get; }

    /// <summary>Half the risk of each, added.</summary>
    public double RiskOfParts { get; }

    /// <summary>How much riskier the mix is.</summary>
    public double Excess => RiskOfMix - RiskOfParts;

    /// <summary>
    /// Tests every pair of assets. Returns, for each measure, the pairs that fail, largest excess first.
    /// </summary>
    /// <exception cref="InputException">The problem has no scenarios.</exception>
    public static IReadOnlyList<IReadOnlyList<RiskyPair>> Find(
        PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> measures,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        AssetList assets = problem.Assets;
        double scale = Rounding.ScaleOf(problem.RequireScenarios());
        int threads = problem.Options.Threads;
        double[] RisksAlone(int asset) => problem.RisksOf(measures, assets.EqualWeights(asset));
        double[][] alone = Jobs.Map(assets.Count, RisksAlone, threads, null, cancellationToken);

        List<(int Measure, RiskyPair Pair)> PairsFrom(int first)
        {
            var mix = new EqualMix(problem, measures);
            List<(int, RiskyPair)> found = [];
            for (int second = first + 1; second < assets.Count; second++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                double[] mixed = mix.RisksOf(first, second);
                for (int m = 0; m < mixed.Length; m++)
                {
                    double parts = (alone[first][m] + alone[second][m]) / 2;
                    if (mixed[m] > parts + (Rounding.Span * Math.Max(scale, Math.Abs(parts))))
                    {
                        found.Add((m, new RiskyPair(assets[first], assets[second], mixed[m], parts)));
                    }
                }
            }

            return found;
        }

        ILookup<int, RiskyPair> byMeasure = Jobs.Map(assets.Count, PairsFrom, threads, progress, cancellationToken)
            .SelectMany(pairs => pairs)
            .ToLookup(each => each.Measure, each => each.Pair);
        return [.. measures.Select((_, m) => byMeasure[m].OrderByDescending(pair => pair.Excess).ToArray())];
    }
}
