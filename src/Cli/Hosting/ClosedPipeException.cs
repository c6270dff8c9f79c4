namespace PortfolioOpt.Cli.Hosting;

/// <summary>The reader of the output has all that it wants, as <c>head</c> does. The run ends quietly.</summary>
internal sealed class ClosedPipeException : Exception;
