namespace PortfolioOpt.Optimizers.Checking;

/// <summary>The part of the check that knows one measure.</summary>
internal interface IRiskBound
{
    /// <summary>A value that the measure cannot go below under the constraints, whatever the candidate holds.</summary>
    double Of(Candidate candidate, Lagrangian lagrangian);
}
