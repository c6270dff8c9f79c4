namespace PortfolioOpt.Optimizers.Checking;

/// <summary>
/// For all weights w, the risk is at least the floor, and at least (Costs · w + Constant) / Divisor where there are
/// costs.
/// </summary>
internal readonly record struct Minorant(
    double[]? Costs,
    double Divisor = 1,
    double Constant = 0,
    double Floor = double.NegativeInfinity
);

/// <summary>The part of the check that knows one measure.</summary>
internal interface IRiskBound
{
    /// <summary>A linear function that lies below the measure everywhere, whatever the candidate holds.</summary>
    Minorant Below(Candidate candidate);

    /// <summary>The same for several candidates, which some measures do faster together.</summary>
    Minorant[] Below(Candidate[] candidates, int threads) => Array.ConvertAll(candidates, Below);

    /// <summary>
    /// The risk of a candidate, where finding <paramref name="below"/> has already done the work; otherwise null.
    /// </summary>
    double? RiskFrom(Minorant below, double[] point) => null;
}
