namespace PortfolioOpt.Cli.Tests;

internal static class Findings
{
    /// <summary>Fails with every finding in full, one a line; <c>Assert.Empty</c> would cut them short.</summary>
    public static void AssertNone(IEnumerable<string> findings)
    {
        string[] all = [.. findings];
        Assert.True(all is [], string.Join('\n', all));
    }
}
