namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// Random draws from a distribution. Safe to share between threads that each have their own generator.
/// </summary>
internal sealed class Sampler
{
    private readonly (double Value, double Mass)[] atoms;
    private readonly ContinuousPart[] parts;

    // The running sum of the masses: first the atoms, and then the continuous parts.
    private readonly double[] cumulative;

    public Sampler(Distribution distribution)
    {
        atoms = distribution.Decomposition.Atoms;
        parts = distribution.Decomposition.ContinuousParts;
        cumulative = [.. atoms.Select(atom => atom.Mass), .. parts.Select(part => part.Mass)];
        for (int i = 1; i < cumulative.Length; i++)
        {
            cumulative[i] += cumulative[i - 1];
        }
    }

    public void Fill(Span<double> draws, Random random)
    {
        for (int i = 0; i < draws.Length; i++)
        {
            int index = cumulative.Length == 1 ? 0 : Find(random.NextDouble());
            draws[i] = index < atoms.Length ? atoms[index].Value : parts[index - atoms.Length].Draw(random);
        }
    }

    // The first index whose cumulative mass is above u, by a binary search that does not branch on u.
    private int Find(double u)
    {
        int first = 0;
        for (int count = cumulative.Length; count > 1; count -= count / 2)
        {
            first += (count / 2) * (cumulative[first + (count / 2) - 1] <= u ? 1 : 0);
        }

        return first;
    }
}
