using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Makes up the missing values of an asset: 0 for a return, and for a price the one before or an interpolated one.
/// Nothing is made up before an asset's first value, and nothing is interpolated after its last.
/// </summary>
internal static class GapFilling
{
    public static void Fill(Panel panel, PanelColumn column, DataKind kind, ReadContext context)
    {
        int first = column.FirstValueRow;
        if (first < 0)
        {
            return;
        }

        int filled;
        string how;
        if (kind != DataKind.Prices)
        {
            // Scenarios without dates are in no order, so none comes before the first value.
            filled = FillWithZeros(column.Values.AsSpan(panel.Times is null ? 0 : first));
            how = "with 0";
        }
        else if (context.Options.Missing == MissingPolicy.Interpolate)
        {
            filled = Interpolate(column.Values.AsSpan(first));
            how = "by interpolation";
        }
        else
        {
            filled = CarryForward(column.Values.AsSpan(first));
            how = "with the price before";
        }

        if (filled > 0)
        {
            context.Notices.Add(
                $"Filled {MessageText.Count(filled, "missing value")} of '{column.Name}' {how}, "
                    + "which makes it look less risky."
            );
        }
    }

    private static int FillWithZeros(Span<double> returns)
    {
        int filled = 0;
        foreach (ref double value in returns)
        {
            if (double.IsNaN(value))
            {
                value = 0;
                filled++;
            }
        }

        return filled;
    }

    private static int CarryForward(Span<double> prices)
    {
        int filled = 0;
        for (int row = 1; row < prices.Length; row++)
        {
            if (double.IsNaN(prices[row]))
            {
                prices[row] = prices[row - 1];
                filled++;
            }
        }

        return filled;
    }

    // The price grows at a steady rate from one known value to the next.
    private static int Interpolate(Span<double> prices)
    {
        int filled = 0;
        int before = 0;
        for (int after = 1; after < prices.Length; after++)
        {
            if (double.IsNaN(prices[after]))
            {
                continue;
            }

            for (int row = before + 1; row < after; row++)
            {
                double shareOfGap = (double)(row - before) / (after - before);
                prices[row] = prices[before] * Math.Pow(prices[after] / prices[before], shareOfGap);
                filled++;
            }

            before = after;
        }

        return filled;
    }
}
