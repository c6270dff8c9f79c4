using System.CommandLine;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--weights</c>: the one portfolio to look at, in place of each asset.</summary>
internal sealed class WeightsOption(Command command)
{
    // The portfolio, once the reader of the history has asked for it. Standard input can be read only once.
    private AssetVector? held;

    public Option<string?> Path { get; } =
        command.AddText(
            "--weights",
            "FILE",
            "A portfolio: asset,weight rows or a broker's export. Other assets are not held."
        );

    /// <summary>Lets the history, which is yet to be read, be that of the holdings alone.</summary>
    public void Declare(Session session)
    {
        held = null;
        if (session.Get(Path) is not { } path)
        {
            return;
        }

        AssetVector ReadEarly(OfferedAssets data)
        {
            held = HoldingsInput.Measured(session, path, data);
            return held;
        }

        session.AssetUse = session.AssetUse with { Portfolio = ReadEarly };
    }

    /// <summary>The portfolio, or else each asset on its own.</summary>
    public (string Name, AssetVector Weights)[] Read(Session session, AssetList assets)
    {
        if (session.Get(Path) is not { } path)
        {
            return [.. assets.Select(asset => (asset, new AssetVector([asset], [1])))];
        }

        if (held is null)
        {
            var data = new OfferedAssets(assets, session.Source?.LastPrices, session.Units.IsMoney);
            return [("portfolio", HoldingsInput.Measured(session, path, data))];
        }

        // A benchmark is in the history, but cannot be held.
        foreach ((string asset, _) in held.Where(weight => weight.Value != 0))
        {
            assets.Find(asset, path);
        }

        return [("portfolio", LeftOutAssets.Narrowed(held, assets))];
    }

    /// <summary>The returns of the portfolio, or else of each asset on its own.</summary>
    public IEnumerable<(string Name, Outcomes Returns)> ReadReturns(Session session, ScenarioSet scenarios) =>
        Read(session, scenarios.Assets).Select(each => (each.Name, scenarios.OutcomesOf(each.Weights)));
}
