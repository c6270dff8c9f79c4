namespace PortfolioOpt.Optimizers;

/// <summary>
/// No engine reached an answer that passes the check. This is a fault of the library or of extreme scaling, not a
/// verdict on the problem.
/// </summary>
public sealed class SolveFailedException : Exception
{
    internal SolveFailedException(string cause)
        : base(
            $"No checked answer: {cause}. Look for assets whose returns differ "
                + "in size by many orders of magnitude, or report this with the data."
        ) => Cause = cause;

    internal string Cause { get; }
}
