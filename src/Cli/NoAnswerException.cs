using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli;

/// <summary>The question is well formed and has no answer: exit code 3.</summary>
internal sealed class NoAnswerException(string message) : Exception(message)
{
    /// <summary>The library's reason, with the flags that cure it.</summary>
    public static string Explain(NoSolutionException failure) =>
        failure.Reason == NoSolutionReason.Unbounded
            ? $"{failure.Message} Use --min-weight or --max-weight, or --max-leverage."
            : failure.Message;
}
