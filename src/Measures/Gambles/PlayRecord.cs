namespace PortfolioOpt.Measures.Gambles;

/// <summary>What became of wealth, in the unit of the gamble, over all paths of repeated play.</summary>
/// <param name="LowestWealth">The least wealth in any round of any path.</param>
/// <param name="ShareRuined">The share of paths whose wealth fell to 0 or below.</param>
/// <param name="ShareStopped">The share of paths that ended with too little to play on, ruined ones included.</param>
/// <param name="MedianWealth">The median final wealth: the lower middle path, if there are two.</param>
/// <param name="MeanWealth">The mean final wealth.</param>
public sealed record PlayRecord(double LowestWealth, double ShareRuined, double ShareStopped, double MedianWealth, double MeanWealth);
