using System.CommandLine;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--weights</c>: the one portfolio to look at, in place of each asset.</summary>
internal sealed class WeightsOption(Command command)
{
    public Option<string?> Path { get; } =
        command.AddText(
            "--weights",
            "FILE",
            "A portfolio: asset,weight rows or a broker's export. Other assets are not held."
        );

    /// <summary>The portfolio, or else each asset on its own.</summary>
    public (string Name, AssetVector Weights)[] Read(Session session, AssetList assets)
    {
        if (session.Get(Path) is not { } path)
        {
            return [.. assets.Select(asset => (asset, new AssetVector([asset], [1])))];
        }

        return [("portfolio", HoldingsInput.Measured(session, path, assets))];
    }

    /// <summary>The returns of the portfolio, or else of each asset on its own.</summary>
    public IEnumerable<(string Name, Outcomes Returns)> ReadReturns(Session session, ScenarioSet scenarios) =>
        Read(session, scenarios.Assets).Select(each => (each.Name, scenarios.OutcomesOf(each.Weights)));
}
