using System.CommandLine;
using PortfolioOpt.Analysis;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--capital</c>, for the commands that find portfolios.</summary>
internal sealed class ShareOptions(Command command)
{
    private readonly Option<double?> capital = command.AddMoney(
        "--capital",
        "Also give whole shares at the last prices, for an account of this worth."
    );

    /// <summary>Says, before the data are read, whether the assets must have prices to buy at.</summary>
    public void Declare(Session session) =>
        session.AssetUse = session.AssetUse with { BuysShares = session.Has(capital) };

    /// <summary>The account, once the data are read; null without a capital.</summary>
    public ShareAccount? Read(Session session)
    {
        if (session.Get(capital) is not double amount)
        {
            return null;
        }

        if (session.Source is not { LastPrices: { } prices } source)
        {
            throw new InputException(
                "--capital needs the last price of each asset, and the data hold no prices. "
                    + "Give a file of prices, or remove --capital."
            );
        }

        session.Record("Capital", Invariant($"{amount:#,0.##}"));
        string date = source.Last is null ? "" : $" ({source.Last})";
        session.Note(
            $"Shares are bought at the prices of the last row used{date}. "
                + "These must be prices that you can trade at, all in the unit of --capital: not pence against pounds."
        );
        return new ShareAccount(amount, prices);
    }
}
