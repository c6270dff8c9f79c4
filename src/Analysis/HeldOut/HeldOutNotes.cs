namespace PortfolioOpt.Analysis;

/// <summary>Says what makes held-out figures less telling than they look, and why any is missing.</summary>
internal sealed class HeldOutNotes(StatedProblem stated, IReadOnlyList<RiskMeasure> measures, BlockPlan plan)
{
    private const int MostBlocksNamed = 8;

    // The share of rows that must repeat another before it matters.
    private const double ManyRepeats = 0.25;

    public IEnumerable<string> On(HeldOutTable blocks, HeldOutTable? commonMean, HeldOutTable? walk) =>
        [
            .. OnRows(),
            .. OnEstimates(),
            .. OnGaps(blocks, "Held out"),
            .. OnGaps(commonMean, "Held out at the common mean"),
            .. OnGaps(walk, "In the walk forward"),
        ];

    private static string BlocksWithoutAnswer(HeldOutRecord record)
    {
        int[] numbers =
        [
            .. record.Failures.Index().Where(each => each.Item is not null).Select(each => each.Index + 1),
        ];
        if (numbers.Length > MostBlocksNamed)
        {
            return Invariant($"{numbers.Length} blocks of {record.Failures.Count}");
        }

        string noun = numbers.Length == 1 ? "block" : "blocks";
        return Invariant($"{noun} {string.Join(", ", numbers)} of {record.Failures.Count}");
    }

    // The rows that equal an earlier one, other than days without a move. Two different rows all but never have the
    // same sum under these weights.
    private static int RepeatedRows(ScenarioSet history)
    {
        double[] weights = [.. history.Assets.Select((_, j) => Math.Log(j + Math.PI))];
        double[] moves = Array.FindAll(history.OutcomesOf(weights).Values.ToArray(), sum => sum != 0);
        return moves.Length - moves.Distinct().Count();
    }

    private IEnumerable<string> OnRows()
    {
        ScenarioSet history = stated.RequireHistory();
        if (plan.WhyUnordered is { } reason)
        {
            yield return $"{reason}, so they are dealt into the held-out blocks at random, "
                + "and there is no walk forward.";
        }

        if (!plan.IsInTimeOrder && measures.Any(measure => measure.IsSummedDrawdown()))
        {
            yield return "A drawdown reads the scenarios in the order of their rows, held out as in sample. "
                + "Unless that order is time, its figures and its verdict mean nothing.";
        }

        int repeats = RepeatedRows(history);
        if (repeats > ManyRepeats * history.Count)
        {
            yield return Invariant($"{repeats} of the {history.Count} rows repeat another, as resampled scenarios do. ")
                + "A fit has then seen copies of its held-out rows, so those figures flatter it too.";
        }
    }

    private IEnumerable<string> OnEstimates()
    {
        if (stated.Recipe.Means is not null)
        {
            yield return "The given means serve every held-out fit. "
                + "If they were estimated from these rows, they have seen the held-out ones, and flatter the means.";
        }

        if (stated.Recipe.Covariance is not null)
        {
            yield return "The given covariance serves every held-out fit. "
                + "If it was estimated from these rows, it has seen the held-out ones, and flatters volatility.";
        }

        if (stated.Recipe.HalfLifeRows is not null)
        {
            yield return "The half-life weights the rows of each fit. Held-out figures count every row alike.";
        }

        if (stated.Recipe.Options.Exact)
        {
            yield return "Held-out fits are searched, and not proven.";
        }
    }

    private IEnumerable<string> OnGaps(HeldOutTable? table, string where)
    {
        if (table is null)
        {
            yield break;
        }

        IEnumerable<HeldOutRecord> failed = table.Strategies.Where(record => record.Excess is null);
        foreach (var alike in failed.GroupBy(record => (BlocksWithoutAnswer(record), record.Failures.First(IsStated))))
        {
            (string blocks, string? reason) = alike.Key;
            yield return $"{where}, there is no answer for {Wording.Names(alike)} in {blocks}, "
                + $"and so no figure and no rank. {reason}";
        }

        foreach (HeldOutRecord record in table.Strategies.Where(record => record.Breach is not null))
        {
            yield return $"{where}, {record.Name} is not ranked: its weights break {record.Breach}.";
        }

        foreach ((int m, RiskMeasure measure) in measures.Index())
        {
            HeldOutRecord[] infinite =
            [
                .. table.Strategies.Concat(table.Yardsticks).Where(record => double.IsInfinity(record.Risks[m])),
            ];
            if (infinite.Length > 0)
            {
                string reason = measure.Explain(infinite[0].Excess!) ?? "";
                yield return $"{where}, {measure.Title} is infinite for {Wording.Names(infinite)}. {reason}".TrimEnd();
            }
        }

        static bool IsStated(string? failure) => failure is not null;
    }
}
