namespace PortfolioOpt.Optimizers;

/// <summary>How far one call has come. Reports arrive on the solving thread.</summary>
/// <param name="Objective">The measure being minimised.</param>
/// <param name="Fraction">The share of the work done, from 0 to 1. It never falls, and a finished call reports 1.</param>
public readonly record struct SolveProgress(RiskMeasure Objective, double Fraction);
