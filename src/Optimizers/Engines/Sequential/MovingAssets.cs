namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// The assets that a step may move: those off their bounds, and the most promising of the rest. A step costs the cube
/// of their number, and most assets are never held. None leaves within a solve, or the set could swing back and forth.
/// </summary>
internal sealed class MovingAssets(Region region)
{
    private const int LeastNewcomers = 4;
    private const int AssetsPerNewcomer = 6;

    private readonly bool[] isChosen = new bool[region.AssetCount];
    private double[] reducedCosts = new double[region.AssetCount];

    /// <summary>The chosen assets, in order.</summary>
    public int[] Indices { get; private set; } = [];

    /// <summary>Starts a solve with the assets off their bounds, and those that were closest to leaving them.</summary>
    public void Reset(double[] point)
    {
        for (int j = 0; j < isChosen.Length; j++)
        {
            isChosen[j] = point[j] > region.Lower[j] && point[j] < region.Upper[j];
        }

        Admit(point, reducedCosts, leastGain: double.NegativeInfinity);
    }

    /// <summary>Takes the reduced costs of a step. True if assets have joined.</summary>
    public bool Price(double[] point, double[] costs)
    {
        reducedCosts = costs;
        return Admit(point, costs, Tolerance.Pricing);
    }

    /// <summary>Chooses the assets that gain most at some costs. False if none gains more than the least.</summary>
    public bool Admit(double[] point, double[] costs, double leastGain)
    {
        double GainOf(int j) => point[j] > region.Lower[j] ? costs[j] : -costs[j];
        bool IsCandidate(int j) => !isChosen[j] && region.Lower[j] < region.Upper[j] && GainOf(j) > leastGain;
        int[] candidates = [.. Enumerable.Range(0, isChosen.Length).Where(IsCandidate)];
        Array.Sort(Array.ConvertAll(candidates, j => -GainOf(j)), candidates);
        foreach (int j in candidates.Take(Math.Max(LeastNewcomers, isChosen.Count(true) / AssetsPerNewcomer)))
        {
            isChosen[j] = true;
        }

        Indices = [.. Enumerable.Range(0, isChosen.Length).Where(j => isChosen[j])];
        return candidates.Length > 0;
    }

    /// <summary>The bounds of the chosen assets. One on which the last prices kept its asset is held.</summary>
    public List<Kink> Bounds(double[] point)
    {
        List<Kink> bounds = [];
        void Add(int position, int sign, double bound)
        {
            if (!double.IsFinite(bound))
            {
                return;
            }

            int j = Indices[position];
            double[] slopes = new double[Indices.Length + 1];
            slopes[position] = sign;
            double price = point[j] == bound ? Math.Max(-sign * reducedCosts[j], 0) : 0;
            var kink = new Kink([], sign * bound)
            {
                Slopes = slopes,
                StartValue = sign * (point[j] - bound),
                Price = price,
                IsHeld = price > 0,
            };
            bounds.Add(kink);
        }

        for (int position = 0; position < Indices.Length; position++)
        {
            Add(position, -1, region.Lower[Indices[position]]);
            Add(position, 1, region.Upper[Indices[position]]);
        }

        return bounds;
    }
}
