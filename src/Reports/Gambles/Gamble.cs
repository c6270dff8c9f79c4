using PortfolioOpt.Analysis;
using PortfolioOpt.Measures.Gambles;

namespace PortfolioOpt.Reports.Gambles;

/// <summary>A distribution to measure, with its node if it comes from a tree.</summary>
internal sealed record Gamble(string Name, Distribution Distribution, ConditionalGamble? Node = null);

/// <summary>A gamble and its risk under every measure asked for.</summary>
internal sealed record GambleRow(Gamble Gamble, RiskScores Scores);
