using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>Turns percentages, market values or numbers of shares into weights, and says what was taken.</summary>
internal sealed class Valuation(Grid grid, HoldingNames names, HoldingsOptions options, ReadContext context)
{
    /// <summary>Absolute amounts that sum to more than this are no fractions of a capital.</summary>
    public const double MostLeverage = 10;

    // Absolute amounts that sum to more than this are no percentages.
    private const double MostPercent = 300;

    // Percentages may miss 100 by this share of it, through rounding or cash that is not listed.
    private const double SlackOfSum = 0.05;

    private bool AreUnits => context.Options.Kind == DataKind.Pnl;

    public static bool IsAbout(double sum, double whole) => Math.Abs(sum - whole) <= SlackOfSum * whole;

    public List<HoldingRow> WeightsOf(HoldingList list)
    {
        Check(list);
        ReportLeftOut(list);
        if (AreUnits || AreWeights(list))
        {
            return FromWeights(list);
        }

        return list.Kind == AmountKind.Money
            ? FromMoney(list, $"the market values in {Column(list)}")
            : FromMoney(Priced(list), $"the numbers of shares in {Column(list)}, at {SourceOfPrices(list)}");
    }

    private static bool AreWeights(HoldingList list)
    {
        bool areFractions =
            list.Gross <= MostLeverage
            && (IsAbout(list.Sum, 1) || list.Rows.Exists(row => !double.IsInteger(row.Amount)));
        return list.Kind == AmountKind.Weight
            || list.Rows.Exists(row => row.Value.HasPercentSign)
            || (HoldingHeadings.IsVague(list.Heading) && (areFractions || ListValues.AddsUp(list.Sum, 100)));
    }

    private static string Column(HoldingList list) =>
        list.Heading.Length > 0 ? MessageText.Quote(list.Heading) : "the file";

    private void Check(HoldingList list)
    {
        if (list.Rows.Count == 0)
        {
            throw new InputException($"{grid.Name}: there is no holding in it. Write rows such as AAA,0.25.");
        }

        context.CheckAssets(list.Rows.Count, grid.Name);
        if (list.Rows.Find(row => row.Name.Length == 0 && row.Amount != 0) is { } nameless)
        {
            throw ListValues.NoName(grid, nameless.Value.Entry);
        }
    }

    private void ReportLeftOut(HoldingList list)
    {
        if (list.LeftOut.Count > 0)
        {
            IEnumerable<string> lines = list.LeftOut.Select(row => $"line {row.Line} ({MessageText.Quote(row.Text)})");
            context.Notices.Add($"{grid.Name}: left out {MessageText.FirstFew(lines, list.LeftOut.Count)}.");
        }

        if (list.UnmetTotal is { } total)
        {
            context.Notices.Add(
                Invariant($"{grid.Place(total.Line)}: the total is {total.Amount:G10}, but the rows that were read ")
                    + Invariant($"add up to {list.Sum:G10}. Check that no holding and no cash is missing.")
            );
        }
    }

    private List<HoldingRow> FromWeights(HoldingList list)
    {
        if (list.WasChosen)
        {
            context.Notices.Add(
                $"{grid.Name}: read {Column(list)} and left out the other columns of numbers. "
                    + "To read another, give --field."
            );
        }

        List<AssetValue> values = list.Rows.ConvertAll(row => row.Value);
        bool arePercent = ListValues.BareNumbersArePercent(grid, list.Heading, values, context) || SumToPercent(list);
        List<HoldingRow> weights = list.Rows.ConvertAll(row =>
            arePercent && !row.Value.HasPercentSign ? row.WithAmount(row.Amount / 100) : row
        );

        // Lots add up to the portfolio. Anything else is a slip, or the holdings of several dates.
        if (!AreUnits && !IsAbout(weights.Sum(row => row.Amount), 1))
        {
            ListValues.CheckNames(
                grid,
                weights.Where(row => !row.IsCash && row.Amount != 0).Select(row => row.Value.Entry)
            );
        }

        return weights;
    }

    private bool SumToPercent(HoldingList list)
    {
        if (AreUnits || list.Gross <= MostLeverage || list.Rows.Exists(row => row.Value.HasPercentSign))
        {
            return false;
        }

        string sum = $"{grid.Name}: the weights sum to {MessageText.Number(list.Sum)}";
        if (IsAbout(list.Sum, 100))
        {
            context.Notices.Add($"{sum}, so they were read as percent.");
            return true;
        }

        if (list.Gross <= MostPercent)
        {
            throw new InputException(
                $"{sum}, so they could be percent, money or shares. Head them 'Weight (%)', 'Market value' or 'Shares'."
            );
        }

        return false;
    }

    private List<HoldingRow> FromMoney(HoldingList list, string source)
    {
        double capital = list.Sum;
        if (!(capital * MostLeverage > list.Gross))
        {
            throw new InputException(
                Invariant($"{grid.Name}: longs less shorts come to {capital:G10}, which cannot be the capital. ")
                    + "Add a row for the cash, or give weights."
            );
        }

        string cash = list.Rows.Exists(row => row.IsCash) ? "" : " No row is cash, so none is counted.";
        string choice = list.WasChosen ? " To read another column, give --field." : "";
        context.Notices.Add(
            Invariant($"{grid.Name}: the weights come from {source}: {capital:#,0.##} in all.{cash}{choice}")
        );
        return list.Rows.ConvertAll(row => row.WithAmount(row.Amount / capital));
    }

    // Cash is in money already.
    private HoldingList Priced(HoldingList list)
    {
        List<HoldingRow> priced = [];
        foreach (HoldingRow row in list.Rows)
        {
            double? price = row.IsCash || row.Amount == 0 ? 1 : LastPriceOf(row) ?? row.Price;
            if (price is null && names.MatchLoosely(row.Name) >= 0)
            {
                throw new InputException(
                    $"{grid.Place(row.Line)}: {Column(list)} is a number of shares, and there is no price of "
                        + $"{MessageText.Quote(row.Name)} to value it at. "
                        + "Add a column 'Price', or give weights or market values."
                );
            }

            // Without a price, the join refuses the holding or says that it is left out.
            priced.Add(
                price is null ? row.WithAmount(0) with { IsUnvalued = true } : row.WithAmount(row.Amount * price.Value)
            );
        }

        return priced.TrueForAll(row => row.IsUnvalued)
            ? throw names.Unknown(grid, priced)
            : list with
            {
                Rows = priced,
            };
    }

    private double? LastPriceOf(HoldingRow row)
    {
        int asset = row.Asset >= 0 ? row.Asset : names.MatchLoosely(row.Name);
        int priced = asset >= 0 ? options.Prices?.Assets.IndexOf(names.Assets[asset]) ?? -1 : -1;
        return priced >= 0 ? options.Prices!.Values[priced] : null;
    }

    private string SourceOfPrices(HoldingList list)
    {
        List<HoldingRow> shares = list.Rows.FindAll(row => !row.IsCash);
        if (!shares.Exists(row => LastPriceOf(row) is not null))
        {
            return "the prices in the file";
        }

        bool usesFile = shares.Exists(row => LastPriceOf(row) is null && row.Price is not null);
        return $"the last prices of the data{(usesFile ? " or else the file's" : "")}, which must be in one currency";
    }
}
