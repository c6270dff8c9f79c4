namespace PortfolioOpt.Analysis;

/// <summary>The risk of one position under every measure asked for, and why any of the values is not finite.</summary>
internal sealed record RiskScores(double[] Values, string[] Notes)
{
    /// <summary>By measure: a drawdown's value for compounded wealth, and NaN for any other measure.</summary>
    public required double[] Compounded { get; init; }

    /// <summary>Adds the compounded drawdowns to the known risks of some returns.</summary>
    public static RiskScores Of(Outcomes returns, IReadOnlyList<NamedMeasure> measures, IEnumerable<double> risks) =>
        new([.. risks], []) { Compounded = CompoundedOf(measures, () => returns) };

    public static RiskScores Of(PortfolioProblem problem, IReadOnlyList<NamedMeasure> measures, AssetVector weights) =>
        Of(problem, measures, weights, problem.RisksOf([.. measures.Select(each => each.Measure)], weights));

    /// <summary>Adds the reasons to risks that are already known.</summary>
    public static RiskScores Of(
        PortfolioProblem problem,
        IReadOnlyList<NamedMeasure> measures,
        AssetVector weights,
        IEnumerable<double> risks
    )
    {
        string Reason(NamedMeasure each) =>
            problem.Scenarios is { } scenarios
                ? each.Measure.Explain(scenarios.OutcomesOf(weights)) ?? NoFiniteValue(each)
                : NoFiniteValue(each);

        double[] values = [.. risks];
        IEnumerable<NamedMeasure> notFinite = measures.Where((_, m) => !double.IsFinite(values[m]));
        return new RiskScores(values, [.. notFinite.Select(Reason)])
        {
            Compounded = CompoundedOf(measures, () => problem.Scenarios?.OutcomesOf(weights)),
        };
    }

    /// <summary>
    /// The risks of a gamble. A measure that is not defined for it gets NaN and a note, so that the others are still
    /// given.
    /// </summary>
    public static RiskScores Of(Distribution gamble, IReadOnlyList<NamedMeasure> measures, CancellationToken token)
    {
        double[] values = new double[measures.Count];
        List<string> notes = [];
        foreach ((int m, NamedMeasure each) in measures.Index())
        {
            token.ThrowIfCancellationRequested();
            try
            {
                values[m] = each.Measure.Evaluate(gamble);
                if (!double.IsFinite(values[m]))
                {
                    notes.Add(each.Measure.Explain(gamble) ?? NoFiniteValue(each));
                }
            }
            catch (InputException undefined)
            {
                values[m] = double.NaN;
                notes.Add(undefined.Message);
            }
        }

        return new RiskScores(values, [.. notes]) { Compounded = CompoundedOf(measures, () => gamble.Outcomes) };
    }

    // The returns are asked for only where there is a drawdown.
    private static double[] CompoundedOf(IReadOnlyList<NamedMeasure> measures, Func<Outcomes?> returnsOf)
    {
        Outcomes? returns = measures.Any(each => each.Measure.IsSummedDrawdown()) ? returnsOf() : null;
        return [.. measures.Select(each => returns is null ? double.NaN : each.Measure.Compounded(returns))];
    }

    private static string NoFiniteValue(NamedMeasure measure) => $"{measure.Title} has no finite value.";
}
