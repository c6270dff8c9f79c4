using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Tells the two meanings of a price of 0 apart. Nothing recovers from 0, so a 0 with a later price stands for a
/// missing one. A 0 without a later price is a loss of 100%.
/// </summary>
internal static class ZeroPrices
{
    /// <summary>Leaves no 0 but that of a total loss, as the last value of its asset.</summary>
    public static void Resolve(Panel panel, DataKind kind, ReadContext context)
    {
        List<PanelColumn> withZeros = panel.Columns.FindAll(column => kind == DataKind.Prices && column.Least == 0);
        if (withZeros.Count == 0)
        {
            return;
        }

        int[] finalZeros = [.. withZeros.Select(FinalZeroOf)];
        if (withZeros is [PanelColumn only] && finalZeros[0] < 0 && context.Options.Missing == MissingPolicy.Automatic)
        {
            RefuseLoneZero(panel, only);
        }

        List<string> missing = [];
        foreach ((PanelColumn column, int finalZero) in withZeros.Zip(finalZeros))
        {
            bool isLoss =
                finalZero >= 0
                && !IsUnpricedRow(panel, finalZero, finalZeros.AsSpan().Count(finalZero))
                && !IsAnotherGap(panel, column, finalZero, context);
            int blanked = Blank(panel, column, isLoss ? finalZero : panel.Count, context);
            if (blanked > 0)
            {
                missing.Add($"'{column.Name}' ({blanked})");
            }

            if (isLoss)
            {
                context.Notices.Add(
                    $"{panel.Place(column, finalZero)}: the last price is 0, which is read as a loss of 100% on "
                        + $"{panel.Label(finalZero)}. If the price is only missing, write NA."
                );
            }
        }

        if (missing.Count > 0)
        {
            context.Notices.Add($"Took prices of 0 as missing: {MessageText.FirstFew(missing, missing.Count)}.");
            Selection.SkipEmptyRows(panel, context);
        }
    }

    /// <summary>Whether the asset has lost everything, once the zeros are resolved.</summary>
    public static bool IsWorthless(PanelColumn column) =>
        column.LastValueRow is int last and >= 0 && column.Cells[last] == 0;

    /// <summary>Keeps a worthless asset at 0, so that its loss survives whichever dates are left out.</summary>
    public static void CarryForward(Panel panel, DataKind kind)
    {
        foreach (PanelColumn column in panel.Columns.Where(column => kind == DataKind.Prices && IsWorthless(column)))
        {
            double[] prices = column.Values;
            prices.AsSpan(column.LastValueRow).Clear();
            column.Values = prices;
        }
    }

    // The row of the first 0 after the last positive price; -1 if there is none.
    private static int FinalZeroOf(PanelColumn column)
    {
        int lastPrice = Array.FindLastIndex(column.Values, price => price > 0);
        return lastPrice < 0 || column.HasLaterPrices ? -1 : Array.IndexOf(column.Values, 0.0, lastPrice);
    }

    // Zeros that recur are a vendor's way to write a missing price. A single one may as well be a slip.
    private static void RefuseLoneZero(Panel panel, PanelColumn column)
    {
        if (column.Values.AsSpan().Count(0.0) == 1)
        {
            throw new InputException(
                $"{panel.Place(column, Array.IndexOf(column.Values, 0.0))}: the price 0 is not positive, and is no "
                    + "last price. Correct it; if it is missing, write NA or give --missing drop-dates."
            );
        }
    }

    // Companies do not fail together on the day of a download, nor do most of them on any day.
    private static bool IsUnpricedRow(Panel panel, int row, int assetsAtZero) =>
        assetsAtZero > 1 && (row == panel.Count - 1 || assetsAtZero * 2 > panel.Columns.Count);

    // Where an asset has zeros between its prices, those at its end may be one more such gap.
    private static bool IsAnotherGap(Panel panel, PanelColumn column, int finalZero, ReadContext context)
    {
        int firstPrice = Array.FindIndex(column.Values, price => price > 0);
        int longest = 0;
        int run = 0;
        foreach (double price in column.Values.AsSpan(firstPrice..finalZero))
        {
            run = price == 0 ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        if (longest > 0 && panel.Count - finalZero > longest && context.Options.Missing == MissingPolicy.Automatic)
        {
            throw new InputException(
                $"{panel.Place(column, finalZero)}: the prices end in 0, which could be a loss of 100% or, "
                    + "like this asset's earlier zeros, a missing price. Write NA wherever a price is missing, "
                    + "or give --missing drop-dates, drop-assets or fill to take all its zeros as missing."
            );
        }

        return longest > 0;
    }

    // Blanks every 0 but that of the loss, and counts those that come before it.
    private static int Blank(Panel panel, PanelColumn column, int lossRow, ReadContext context)
    {
        double[] prices = column.Values;
        Span<double> before = prices.AsSpan(0, lossRow);
        int count = before.Count(0.0);
        if (count > 0 && context.Options.Missing == MissingPolicy.Error)
        {
            throw ReturnConversion.NotPositive(panel, column, before.IndexOf(0.0));
        }

        before.Replace(0, double.NaN);
        prices.AsSpan(Math.Min(lossRow + 1, prices.Length)).Fill(double.NaN);
        column.Values = prices;
        return count;
    }
}
