using MathNet.Numerics.Random;

namespace PortfolioOpt.Measures.Axioms;

/// <summary>Tests any measure, your own too, against the axioms, on seeded random and structured positions.</summary>
public sealed record AxiomSearch
{
    /// <summary>The most cases that a search can try for one axiom.</summary>
    internal const int MostTrials = 10_000_000;

    // The search goes on until its violations have this many scenarios in all, since some shrink further than others.
    private const int EnoughScenarios = 60;

    // A coin toss means nothing to a measure that depends on more than the distribution. This many cases test for that.
    private const int DistributionProbes = 100;

    /// <summary>The number of cases to try for each axiom; 5,000 by default.</summary>
    public int Trials
    {
        get;
        init => field = (int)Require.Within(value, 1, MostTrials, "The number of trials");
    } = 5000;

    /// <summary>The seed of the cases.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// The number of scenarios in every case, for a measure that needs a certain number; null to vary it.
    /// </summary>
    public int? Scenarios
    {
        get;
        init => field = value is int count ? (int)Require.Within(count, 2, 100_000, "The number of scenarios") : null;
    }

    /// <summary>Tests every axiom, in the order of <see cref="Axiom"/>.</summary>
    /// <inheritdoc cref="Test(RiskMeasure, Axiom, CancellationToken)"/>
    public IReadOnlyList<AxiomResult> Test(RiskMeasure measure, CancellationToken cancellationToken = default) =>
        Array.ConvertAll(Enum.GetValues<Axiom>(), axiom => Test(measure, axiom, cancellationToken));

    /// <summary>
    /// Tests one axiom. A case that the measure refuses with an <see cref="InputException"/> is passed over and not
    /// counted.
    /// </summary>
    /// <exception cref="ArithmeticException">The measure gives NaN.</exception>
    public AxiomResult Test(RiskMeasure measure, Axiom axiom, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(measure);
        var random = new Xoshiro256StarStar(Seed, threadSafe: false);
        var source = new TrialSource(random, (measure as TailMeasure)?.Alpha, Scenarios);
        var check = new AxiomCheck(measure, axiom);
        if (axiom == Axiom.ConvexLevelSets && DependsOnMoreThanTheDistribution(check, source))
        {
            return new AxiomResult(axiom, 0, null);
        }

        List<Trial> violations = [];
        Trial? edgeCase = null;
        int counted = 0;
        for (int i = 0; i < Trials && violations.Sum(trial => trial.First.Length) < EnoughScenarios; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Trial trial = source.Next((double)i / Trials);
            TrialResult result = check.Decide(trial);
            counted += result.Applies ? 1 : 0;
            if (result.Violation is null)
            {
                continue;
            }

            if (result.IsEdgeCase)
            {
                edgeCase ??= trial;
            }
            else
            {
                violations.Add(trial);
            }
        }

        // An edge case is shown only if there is no other violation.
        if (violations.Count == 0 && edgeCase is not null)
        {
            violations.Add(edgeCase);
        }

        Trial? smallest = violations
            .Select(trial => Shrink(trial, check, cancellationToken))
            .MinBy(trial => trial.Size);
        return new AxiomResult(axiom, counted, smallest is null ? null : check.Decide(smallest).Violation);
    }

    private static bool DependsOnMoreThanTheDistribution(AxiomCheck check, TrialSource source) =>
        Enumerable.Range(0, DistributionProbes).Any(_ => check.SeesMoreThanTheDistribution(source.Next(progress: 0)));

    // Simplifies a violation step by step, but never turns an ordinary one into an edge case.
    private static Trial Shrink(Trial trial, AxiomCheck check, CancellationToken cancellationToken)
    {
        bool isEdgeCase = check.Decide(trial).IsEdgeCase;
        bool StillFails(Trial simpler)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return check.Decide(simpler) is { Violation: not null } result && (isEdgeCase || !result.IsEdgeCase);
        }

        while (trial.Simpler().FirstOrDefault(StillFails) is { } simpler)
        {
            trial = simpler;
        }

        return trial;
    }
}
