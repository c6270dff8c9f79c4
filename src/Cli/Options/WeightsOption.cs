using System.CommandLine;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--weights</c>: the one portfolio to look at, in place of each asset.</summary>
internal sealed class WeightsOption(Command command)
{
    private const double SumTolerance = 1e-6;

    public Option<string?> Path { get; } =
        command.AddText("--weights", "FILE", "A portfolio as asset,weight rows. An asset without a row is not held.");

    /// <summary>The portfolio, or else each asset on its own.</summary>
    public (string Name, AssetVector Weights)[] Read(Session session, AssetList assets)
    {
        if (session.Get(Path) is not { } path)
        {
            return [.. assets.Select(asset => (asset, new AssetVector([asset], [1])))];
        }

        AssetVector held = session
            .ReadFile(path, AssetVectorFile.Read, DialectOptions.Weights)
            .AlignTo(assets, path, missing: 0);
        double sum = held.Sum(weight => weight.Value);
        if (Math.Abs(sum - 1) > SumTolerance)
        {
            session.Note(
                Invariant($"The weights in {path} sum to {sum:G6}, not 1, and are measured as they are. ")
                    + "For percentages, write 25% or 0.25."
            );
        }

        return [("portfolio", held)];
    }

    /// <summary>The returns of the portfolio, or else of each asset on its own.</summary>
    public IEnumerable<(string Name, Outcomes Returns)> ReadReturns(Session session, ScenarioSet scenarios) =>
        Read(session, scenarios.Assets).Select(each => (each.Name, scenarios.OutcomesOf(each.Weights)));
}
