using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli;

/// <summary>The exit code and the message for whatever ends a run.</summary>
internal static class Failure
{
    public const int Other = 1;
    public const int BadInput = 2;
    public const int NoAnswer = 3;

    public const string Cancelled = "Cancelled.";

    private const string NoOrTools =
        "This needs OR-Tools, whose native files cannot be loaded. Install portopt again, "
        + "and keep its files together. They exist for Linux with glibc, macOS, and Windows on x64.";
    private const string PleaseReport = "This is a fault in portopt. Please report it with the command and its input.";

    public static (int Code, string Message) Describe(Exception failure) =>
        failure switch
        {
            InputException => (BadInput, failure.Message),
            NoAnswerException => (NoAnswer, failure.Message),
            NoSolutionException none => (NoAnswer, NoAnswerException.Explain(none)),
            OperationCanceledException => (Other, Cancelled),
            InsufficientMemoryException => (Other, failure.Message),
            OutOfMemoryException => (Other, "There is not enough memory. Use fewer assets, scenarios or points."),
            SolveFailedException or IOException => (Other, failure.Message),
            DllNotFoundException => (Other, NoOrTools),

            // A parallel loop or a type's initializer wraps the cause.
            AggregateException { InnerException: { } cause } => Describe(cause),
            TypeInitializationException { InnerException: { } cause } => Describe(cause),
            _ => (Other, $"{failure.GetType().Name}: {failure.Message} {PleaseReport}"),
        };
}
