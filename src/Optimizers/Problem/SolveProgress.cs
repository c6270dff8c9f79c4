namespace PortfolioOpt.Optimizers;

/// <summary>How far one call has come. Reports arrive on the solving thread.</summary>
public readonly record struct SolveProgress
{
    internal SolveProgress(RiskMeasure objective, double fraction)
    {
        Objective = objective;
        Fraction = fraction;
    }

    /// <summary>The measure being minimised.</summary>
    public RiskMeasure Objective { get; }

    /// <summary>The share of the work done, from 0 to 1. It never falls, and a finished call reports 1.</summary>
    public double Fraction { get; }
}
