namespace PortfolioOpt.Benchmarks;

/// <summary>Finds the third-party data, which is not part of the repository.</summary>
internal static class MarketData
{
    public static string Path(string file) =>
        System.IO.Path.Combine(Environment.GetEnvironmentVariable("PORTOPT_DATA") ?? "../shared/data", file);
}
