namespace PortfolioOpt.Measures;

/// <summary>What Markdown leaves in a text that was pasted from it, and every reader passes over.</summary>
internal static class Markdown
{
    /// <summary>Whether a line, or the first cell of a row, opens or closes a block of code.</summary>
    public static bool IsFence(string line) => line.StartsWith("```", StringComparison.Ordinal);
}
