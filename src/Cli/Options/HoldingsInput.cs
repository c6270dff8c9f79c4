using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary>Reads <c>--weights</c> and <c>--current</c>, and says what becomes of their holdings.</summary>
internal static class HoldingsInput
{
    private const double SumTolerance = 1e-6;

    // Current weights that sum to more than this are money or shares.
    private const double LargestSum = 2;

    private const string HeadThem = "If they are money or shares, head the column 'Market value' or 'Shares'.";

    /// <summary>A portfolio to be measured. All of it must be in the data, but for cash.</summary>
    public static AssetVector Measured(Session session, string path, OfferedAssets data)
    {
        HoldingsData held = Read(session, path, data, DialectOptions.Weights);
        if (Math.Abs(held.Total - 1) > SumTolerance)
        {
            bool mayBeAmounts = Math.Abs(held.Total) > Valuation.MostLeverage && !data.IsMoney;
            session.Note(
                Invariant($"The weights in {path} sum to {held.Total:G6}, not 1, and are measured as they are. ")
                    + (mayBeAmounts ? HeadThem : "For percentages, write 25% or 0.25.")
            );
        }

        return held.Weights;
    }

    /// <summary>The portfolio that is traded from. What the data lack of it is sold.</summary>
    /// <param name="session">The run.</param>
    /// <param name="path">The file.</param>
    /// <param name="assets">The assets that can be held.</param>
    /// <param name="startsWalk">Whether it is held at the start of a backtest.</param>
    public static HoldingsData Current(Session session, string path, AssetList assets, bool startsWalk)
    {
        var data = new OfferedAssets(
            LeftOutAssets.AddedTo(session, assets),
            session.Source?.LastPrices,
            session.Units.IsMoney
        );
        HoldingsData held = LeftOutAssets.SoldFrom(Read(session, path, data, DialectOptions.Current), assets);
        double sum = held.Total;
        if (Math.Abs(sum) > LargestSum)
        {
            throw new InputException(
                Invariant($"--current {path}: the weights sum to {sum:G6}. ")
                    + "Give fractions of the capital, such as 0.25 or 25%."
                    + (session.Units.IsMoney ? "" : $" {HeadThem}")
            );
        }

        if (Math.Abs(sum - 1) > SumTolerance)
        {
            string rest = sum < 1 ? "cash, which the trades invest" : "a loan, which the trades repay";
            session.Note(
                Invariant($"The weights in {path} sum to {sum:G6}, not 1. The difference is taken as {rest}.")
            );
        }

        if (held.Others is { } others)
        {
            string size = Units.Percent(others.Sum(other => Math.Abs(other.Value)), 2);
            string when = startsWalk ? " at the first rebalance" : "";
            session.Note(
                $"{path}: the assets that can be held do not include {Spelling.Quote(others.Assets)}, "
                    + $"so {size} of the capital is sold in full{when}, which counts in the turnover and the costs."
            );
        }

        return held;
    }

    private static HoldingsData Read(Session session, string path, OfferedAssets data, string role)
    {
        HoldingsData ReadFile(string file, ICollection<string> notices, ReadOptions settings)
        {
            var options = new HoldingsOptions
            {
                Prices = data.LastPrices,
                AllowsOthers = role == DialectOptions.Current,
                Reading = settings with { Kind = data.IsMoney ? DataKind.Pnl : null },
            };
            return HoldingsFile.Read(file, data.Assets, notices, options);
        }

        return session.ReadFile(path, ReadFile, role);
    }
}
