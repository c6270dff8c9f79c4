namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>
/// What a spectrum gives to each rank, from the worst scenario upward. That is fixed for equally likely scenarios, and
/// otherwise depends on their order.
/// </summary>
internal sealed class RankWeights
{
    private readonly ScenarioSet scenarios;
    private readonly Spectral measure;

    // For an exponential spectrum: the factor by which it falls across each scenario, and its mean height there if the
    // scenario came first.
    private readonly double[] falls = [];
    private readonly double[] firstHeights = [];

    public RankWeights(ScenarioSet scenarios, Spectral measure)
    {
        this.scenarios = scenarios;
        this.measure = measure;
        Probabilities = new double[scenarios.Count];
        Heights = new double[scenarios.Count];
        if (scenarios.IsSample)
        {
            Array.Fill(Probabilities, 1.0 / scenarios.Count);
            Integrate();
        }
        else if (measure.Aversion is double aversion)
        {
            double[] probabilities = scenarios.Probabilities.ToArray();
            falls = Array.ConvertAll(probabilities, p => Math.Exp(-aversion * p));
            firstHeights = Array.ConvertAll(probabilities, p => measure.WeightUpTo(p) / p);
        }
    }

    /// <summary>The probability of the scenario at each rank.</summary>
    public double[] Probabilities { get; }

    /// <summary>The mean height of the spectrum at each rank: the weight per unit of probability.</summary>
    public double[] Heights { get; }

    /// <summary>Follows a new order of the scenarios.</summary>
    public void Follow(int[] order)
    {
        if (scenarios.IsSample)
        {
            return;
        }

        ReadOnlySpan<double> probabilities = scenarios.Probabilities;
        for (int rank = 0; rank < order.Length; rank++)
        {
            Probabilities[rank] = probabilities[order[rank]];
        }

        if (falls.Length == 0)
        {
            Integrate();
            return;
        }

        double left = 1;
        for (int rank = 0; rank < order.Length; rank++)
        {
            Heights[rank] = left * firstHeights[order[rank]];
            left *= falls[order[rank]];
        }
    }

    private void Integrate()
    {
        double mass = 0;
        double before = 0;
        for (int rank = 0; rank < Heights.Length; rank++)
        {
            mass += Probabilities[rank];
            double through = measure.WeightUpTo(mass);
            Heights[rank] = (through - before) / Probabilities[rank];
            before = through;
        }
    }
}
