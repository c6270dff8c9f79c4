namespace PortfolioOpt.Measures.Axioms;

/// <summary>
/// The raw material of one case, from which each axiom builds its positions. It is held in decimals, so that sums
/// are exact and a counterexample is what it prints as.
/// </summary>
/// <param name="Probabilities">One per scenario; null for a sample.</param>
/// <param name="First">Outcomes in whole units.</param>
/// <param name="Second">More outcomes in whole units.</param>
/// <param name="Unit">The size of a unit.</param>
/// <param name="Cash">A number of units to add, other than 0.</param>
/// <param name="Factor">A factor above 0, other than 1.</param>
internal sealed record Trial(
    decimal[]? Probabilities,
    int[] First,
    int[] Second,
    decimal Unit,
    int Cash,
    decimal Factor
)
{
    /// <summary>Orders cases from the simplest.</summary>
    public (int Scenarios, int Units) Size => (First.Length, First.Concat(Second).Sum(Math.Abs));

    public Outcomes OutcomesOf(IEnumerable<decimal> units) =>
        Outcomes.Wrap(
            [.. units.Select(count => (double)(count * Unit) + 0)],
            Probabilities?.Select(p => (double)p).ToArray()
        );

    public Outcomes OutcomesOf(IEnumerable<int> units) => OutcomesOf(units.Select(count => (decimal)count));

    /// <summary>
    /// Outcomes with stated probabilities even for a sample, so that no correction for its size applies.
    /// </summary>
    public Outcomes DistributionOf(int[] units) =>
        Probabilities is null
            ? Outcomes.Wrap(OutcomesOf(units).Values.ToArray(), Array.ConvertAll(units, _ => 1.0 / units.Length))
            : OutcomesOf(units);

    /// <summary>Cases that are one step simpler, the larger steps first. No chain of them is endless.</summary>
    public IEnumerable<Trial> Simpler()
    {
        for (int s = 0; s < First.Length && First.Length > 2; s++)
        {
            yield return Without(s);
        }

        foreach (
            Trial plainer in (Trial[])
                [
                    this with
                    {
                        Unit = 1,
                    },
                    this with
                    {
                        Cash = 1,
                    },
                    this with
                    {
                        Factor = 2,
                    },
                    this with
                    {
                        Probabilities = null,
                    },
                ]
        )
        {
            if (plainer != this)
            {
                yield return plainer;
            }
        }

        foreach (Func<int, int> smaller in (Func<int, int>[])[_ => 0, x => x / 2, x => x - Math.Sign(x)])
        {
            for (int s = 0; s < First.Length; s++)
            {
                if (First[s] != 0)
                {
                    yield return this with
                    {
                        First = Changed(First, s, smaller),
                    };
                }

                if (Second[s] != 0)
                {
                    yield return this with
                    {
                        Second = Changed(Second, s, smaller),
                    };
                }
            }
        }
    }

    private static int[] Changed(int[] values, int index, Func<int, int> change) =>
        [.. values.Select((value, s) => s == index ? change(value) : value)];

    // The likeliest of the other scenarios takes over the probability.
    private Trial Without(int scenario)
    {
        T[] Others<T>(T[] all) => [.. all.Where((_, s) => s != scenario)];
        decimal[]? rest = Probabilities is null ? null : Others(Probabilities);
        rest?[Array.IndexOf(rest, rest.Max())] += Probabilities![scenario];
        return this with { Probabilities = rest, First = Others(First), Second = Others(Second) };
    }
}
