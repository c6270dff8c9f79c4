using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>Sorts weighted rows into the assets of the data, cash and other holdings, and adds up their lots.</summary>
internal sealed class HoldingsJoin(Grid grid, HoldingNames names, HoldingsOptions options, ReadContext context)
{
    private AssetList Assets => names.Assets;

    public HoldingsData Join(List<HoldingRow> weighted)
    {
        List<HoldingRow> rows = WithOtherSpellings(weighted);
        List<HoldingRow> known = rows.FindAll(row => row.Asset >= 0);
        List<HoldingRow> cash = rows.FindAll(row => row.IsCash);
        List<HoldingRow> others = rows.FindAll(row =>
            row is { Asset: < 0, IsCash: false } && (row.Amount != 0 || row.IsUnvalued)
        );
        CheckOthers(others, known);
        ReportLots(known);
        ReportCash(cash);

        double[] weights = new double[Assets.Count];
        known.ForEach(row => weights[row.Asset] += row.Amount);
        return new HoldingsData(new AssetVector(Assets, weights), ByName(others), cash.Sum(row => row.Amount));
    }

    private static AssetVector? ByName(List<HoldingRow> rows)
    {
        IGrouping<string, HoldingRow>[] lots = [.. rows.Where(row => !row.IsUnvalued).GroupBy(row => row.Name)];
        double[] sums = Array.ConvertAll(lots, each => each.Sum(row => row.Amount));
        return lots.Length > 0 ? new AssetVector(lots.Select(each => each.Key), sums) : null;
    }

    // A name stands for an asset in another spelling only if no other name in the file does.
    private List<HoldingRow> WithOtherSpellings(List<HoldingRow> rows)
    {
        int AssetOf(HoldingRow row) => row.Asset >= 0 || row.IsCash ? row.Asset : names.MatchLoosely(row.Name);
        ILookup<int, string> spellings = rows.ToLookup(AssetOf, row => row.Name);
        bool IsRespelt(HoldingRow row) =>
            row.Asset < 0 && AssetOf(row) >= 0 && spellings[AssetOf(row)].All(name => name == row.Name);
        string[] taken =
        [
            .. rows.Where(IsRespelt)
                .Select(row => $"{MessageText.Quote(row.Name)} for '{Assets[AssetOf(row)]}'")
                .Distinct(),
        ];
        if (taken.Length > 0)
        {
            context.Notices.Add($"{grid.Name}: took {MessageText.FirstFew(taken, taken.Length)}.");
        }

        return rows.ConvertAll(row => IsRespelt(row) ? row with { Asset = AssetOf(row) } : row);
    }

    private void CheckOthers(List<HoldingRow> others, List<HoldingRow> known)
    {
        if (others.Count == 0)
        {
            return;
        }

        if (!options.AllowsOthers)
        {
            throw names.Unknown(grid, others);
        }

        if (known.Count == 0 && others.Count > 1)
        {
            throw new InputException(
                $"{grid.Name}: no holding is an asset of the data, which has names such as '{Assets[0]}', not "
                    + $"{MessageText.Quote(others[0].Name)}. Use the same names; "
                    + "if none is held, add a row for one with 0."
            );
        }

        string[] unheld = [.. Assets.Except(known.Select(row => Assets[row.Asset]))];
        CheckSpellings([.. others.DistinctBy(row => row.Name)], unheld);
        ReportUnvalued([.. others.Where(row => row.IsUnvalued).Select(row => row.Name).Distinct()]);
    }

    private void CheckSpellings(HoldingRow[] others, string[] unheld)
    {
        List<string> doubts = [];
        foreach (HoldingRow row in others)
        {
            if (Array.Find(unheld, asset => HoldingNames.AreOneKeyApart(row.Name, asset)) is not { } near)
            {
                continue;
            }

            string name = MessageText.Quote(row.Name);
            if (HoldingNames.IsPlainSlip(row.Name, near))
            {
                throw new InputException(
                    $"{grid.Place(row.Line)}: there is no asset named {name}. Did you mean '{near}'? "
                        + $"If it is another asset, add a row for '{near}' with 0."
                );
            }

            doubts.Add($"{name} from '{near}' (line {row.Line})");
        }

        if (doubts.Count > 0)
        {
            context.Notices.Add(
                $"{grid.Name}: check for a typo, as one key parts an unknown name from an asset that is not held: "
                    + $"{MessageText.FirstFew(doubts, doubts.Count)}."
            );
        }
    }

    private void ReportUnvalued(string[] unvalued)
    {
        if (unvalued.Length > 0)
        {
            context.Notices.Add(
                $"{grid.Name}: the data lack {Spelling.Quote(unvalued)}. With no price, these shares are left out of "
                    + "the capital, the turnover and the costs, and must be sold apart. "
                    + "To count them, give market values."
            );
        }
    }

    private void ReportLots(List<HoldingRow> known)
    {
        string[] repeated =
        [
            .. known.GroupBy(row => row.Asset).Where(lots => lots.Count() > 1).Select(lots => Assets[lots.Key]),
        ];
        if (repeated.Length > 0)
        {
            context.Notices.Add($"{grid.Name}: added up the several rows of {Spelling.Quote(repeated)}.");
        }
    }

    private void ReportCash(List<HoldingRow> cash)
    {
        if (cash.Count > 0)
        {
            string labels = Spelling.Quote([.. cash.Select(row => row.Name).Distinct()]);
            context.Notices.Add(
                Invariant($"{grid.Name}: took {labels} as cash, {cash.Sum(row => row.Amount) * 100:0.##}% of the ")
                    + "capital, which earns nothing and bears no risk."
            );
        }
    }
}
