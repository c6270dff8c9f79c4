namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// Random draws from a distribution. Safe to share between threads that each have their own generator.
/// </summary>
internal sealed class Sampler
{
    private readonly Decomposition decomposition;
    private readonly double[] cumulative;

    public Sampler(Distribution distribution)
    {
        decomposition = distribution.Decomposition;
        double sum = 0;
        cumulative =
        [
            .. decomposition
                .Atoms.Select(atom => atom.Mass)
                .Concat(decomposition.ContinuousParts.Select(part => part.Mass))
                .Select(mass => sum += mass),
        ];
    }

    public void Fill(Span<double> draws, Random random)
    {
        (double Value, double Mass)[] atoms = decomposition.Atoms;
        for (int i = 0; i < draws.Length; i++)
        {
            int part = cumulative.Length == 1 ? 0 : Find(random.NextDouble());
            draws[i] =
                part < atoms.Length
                    ? atoms[part].Value
                    : decomposition.ContinuousParts[part - atoms.Length].Draw(random);
        }
    }

    // The first part whose cumulative mass is above u, by a binary search that does not branch on u.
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
