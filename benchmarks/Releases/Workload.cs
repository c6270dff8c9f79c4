namespace PortfolioOpt.Benchmarks.Releases;

/// <summary>One command line on which two releases are compared.</summary>
/// <param name="Name">Its row in the table.</param>
/// <param name="Command">The command of <c>portopt</c>.</param>
/// <param name="Input">Gives the arguments that name the data.</param>
/// <param name="Risk">The value of <c>--risk</c>; null for the default.</param>
/// <param name="Mandate">Further flags, separated by spaces.</param>
internal sealed record Workload(
    string Name,
    string Command,
    Func<InputFolder, string[]> Input,
    string? Risk = null,
    string Mandate = ""
)
{
    private const string Shorts = "--min-weight -5% --max-weight 10%";
    private const string TenHoldings = "--max-assets 10 --min-holding 1%";

    // Both limits bind along most of their frontier.
    private const string VolatilityLimit = "--limit volatility<=0.018";
    private const string SemideviationLimit = "--limit semideviation<=0.0112";

    public static IReadOnlyList<Workload> All { get; } =
    [
        new("least VaR, FTSE", "optimize", Ftse, "var"),
        new("VaR frontier, FTSE", "frontier", Ftse, "var"),
        new("least VaR, 50 x 20,000", "optimize", Factors(50, 20_000), "var"),
        new("VaR frontier, 500 x 2,520, at most 1% each", "frontier", Factors(500, 2_520), "var", "--max-weight 1%"),
        new("default backtest, FTSE", "backtest", Ftse),
        new("ES frontier, 200 x 10,000, -5% to 10%", "frontier", Factors(200, 10_000), "es", Shorts),
        new("Foster-Hart frontier, 200 x 10,000, -5% to 10%", "frontier", Factors(200, 10_000), "fh", Shorts),
        new("compare, 100 x 2,500", "compare", Factors(100, 2_500)),
        new("diversify, 100 x 2,500", "diversify", Factors(100, 2_500)),
        new("spectral frontier, FTSE", "frontier", Ftse, "spectral"),
        new("CDaR frontier, FTSE", "frontier", Ftse, "cdar"),
        new("ES frontier, volatility limited, FTSE", "frontier", Ftse, "es", VolatilityLimit),
        new("volatility frontier, semideviation limited, FTSE", "frontier", Ftse, "volatility", SemideviationLimit),
        new("VaR frontier, volatility limited, FTSE", "frontier", Ftse, "var", VolatilityLimit),
        new("default compare, FTSE", "compare", Ftse),
        new("plain volatility frontier, FTSE", "frontier", Ftse, "volatility"),
        new("plain ES frontier, FTSE", "frontier", Ftse, "es"),
        new("plain Foster-Hart frontier, FTSE", "frontier", Ftse, "fh"),
        new("ten holdings, OR-Library FTSE", "optimize", OrLibrary, "volatility", TenHoldings),
        new("ten holdings, frontier, OR-Library FTSE", "frontier", OrLibrary, "volatility", TenHoldings),
    ];

    public string[] Arguments(InputFolder folder)
    {
        string[] risk = Risk is null ? [] : ["--risk", Risk];
        string[] mandate = Mandate.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [Command, .. Input(folder), .. risk, .. mandate, "--format", "json"];
    }

    private static string[] Ftse(InputFolder _) => [MarketData.Path("ftse100-weekly-returns.csv")];

    private static string[] OrLibrary(InputFolder _) =>
        [
            "--means",
            MarketData.Path("orlib-ftse-means.csv"),
            "--covariance",
            MarketData.Path("orlib-ftse-covariance.csv"),
        ];

    // The kind is stated, since the heavy tails reach below -100%, where it would not be detected.
    private static Func<InputFolder, string[]> Factors(int assets, int scenarios) =>
        folder => [folder.FactorFile(assets, scenarios), "--kind", "returns"];
}
