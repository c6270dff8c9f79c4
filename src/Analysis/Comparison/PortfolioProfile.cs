namespace PortfolioOpt.Analysis;

/// <summary>
/// One portfolio seen under several measures. Lists by measure are in the order of the measures given. Immutable.
/// </summary>
public sealed class PortfolioProfile
{
    private readonly double meanAfterTrading;
    private readonly double meanAsHeld;

    /// <summary>Describes any portfolio, such as one that is held today.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="weights">Its weights, joined by name. An asset without one is not held.</param>
    /// <param name="problem">The data.</param>
    /// <param name="measures">The measures to score it under.</param>
    /// <param name="tailProbability">The probability of <see cref="Tail"/>.</param>
    /// <exception cref="InputException">A weight names an unknown asset, or the problem has no scenarios.</exception>
    public PortfolioProfile(
        string name,
        AssetVector weights,
        PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> measures,
        double tailProbability = TailMeasure.DefaultAlpha
    )
    {
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentNullException.ThrowIfNull(problem);
        Name = name;
        Weights = weights.AlignTo(problem.Assets, name, missing: 0);
        meanAfterTrading = problem.MeanOf(Weights);
        meanAsHeld = Weights.Zip(problem.Means, (weight, mean) => weight.Value * mean.Value).Sum();
        Tail = TailScenario.Of(problem.RequireScenarios(), Weights, tailProbability);
        Risks = problem.RisksOf(measures, Weights);
        Concentration = Concentration.Of(problem, Weights);
        Contributions = [.. measures.Select(measure => RiskContributions.Of(problem, measure, Weights))];
    }

    /// <summary>What to call the portfolio: for an optimizer's, the title of its objective.</summary>
    public string Name { get; }

    /// <summary>The optimizer's answer, with what is proven about it; null for other weights.</summary>
    public Portfolio? Solution { get; internal init; }

    /// <summary>The weight of every asset.</summary>
    public AssetVector Weights { get; }

    /// <summary>The expected return per period.</summary>
    public double Mean => IsCurrent ? meanAsHeld : meanAfterTrading;

    /// <summary>The risk under each measure.</summary>
    public IReadOnlyList<double> Risks { get; }

    /// <summary>How widely it is spread.</summary>
    public Concentration Concentration { get; }

    /// <summary>Each asset's part in the risk, under each measure.</summary>
    public IReadOnlyList<RiskContributions> Contributions { get; }

    /// <summary>The scenarios that drive its tail, worst first.</summary>
    public IReadOnlyList<TailScenario> Tail { get; }

    /// <summary>Whether these are the holdings as they stand, which bear no cost of trading.</summary>
    internal bool IsCurrent { get; init; }
}
