using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Tells prices from returns, and refuses where the numbers could be either, or could be percent or money.
/// </summary>
internal sealed class KindDetector
{
    // With fewer values, prices may scatter around one level by chance.
    private const int FewestForMemory = 60;

    // A level that stays below this could be an interest rate.
    private const double HighestRate = 0.05;

    private readonly Panel panel;
    private readonly ReadContext context;

    // The columns that have values.
    private readonly ColumnTraits[] columns;

    // Those that are not constant, or all if all are.
    private readonly ColumnTraits[] moving;

    public KindDetector(Panel panel, ReadContext context)
    {
        this.panel = panel;
        this.context = context;
        var all = new ColumnTraits[panel.Columns.Count];
        panel.ForEachColumn((column, j) => all[j] = new ColumnTraits(column));
        columns = Array.FindAll(all, traits => traits.SampleSize > 0);
        moving = columns.All(traits => traits.IsConstant)
            ? columns
            : Array.FindAll(columns, traits => !traits.IsConstant);
    }

    private ColumnTraits? FirstWithPercentSigns => Array.Find(columns, traits => traits.Column.HasPercentSigns);

    /// <summary>Refuses, or warns of, numbers that do not fit the kind that the user gave.</summary>
    public void Check(DataKind given)
    {
        ColumnTraits? signed = FirstWithPercentSigns;
        if (given is DataKind.Prices or DataKind.Pnl)
        {
            if (signed is not null)
            {
                throw new InputException(
                    $"{Cite(signed)} has a percent sign, "
                        + $"which --kind {(given == DataKind.Pnl ? "pnl" : "prices")} does not allow. "
                        + "Give --kind returns, or leave the asset out with --assets."
                );
            }
        }
        else if (signed is null && columns.Any(traits => traits.Wanders) && columns.All(traits => traits.IsPriceLike))
        {
            context.Notices.Add(
                $"{panel.Name}: the numbers look like prices, but were read as returns, as --kind asks."
            );
        }
    }

    /// <summary>The kind of the numbers, given any words above them that suggest a unit.</summary>
    public DataKind Detect(string? unitHint)
    {
        if (FirstWithPercentSigns is ColumnTraits signed)
        {
            RequireSignsEverywhere(signed);
            return DataKind.Percent;
        }

        // A column headed Close holds prices, unless someone replaced them by their changes.
        if (columns.All(traits => Vocabulary.IsPrice(traits.Column.Field) && (traits.Least > 0 || traits.IsLevel)))
        {
            return DataKind.Prices;
        }

        bool isHeadedReturns = columns.Any(traits => Vocabulary.IsReturn(traits.Column.Field));
        ColumnTraits? noPrice = Array.Find(columns, traits =>
            traits.Least <= 0 && !traits.Wanders && !traits.IsPriceLike
        );
        if (panel.Probabilities is null && !isHeadedReturns && noPrice is null)
        {
            ConfirmPrices();
            return DataKind.Prices;
        }

        RefusePricesAmongReturns(noPrice);
        RefuseOutsizedReturns();
        RefuseOtherUnits(unitHint);
        return DataKind.Returns;
    }

    private static InputException Unsure(string reason) =>
        new(
            $"{reason} Say what the numbers are with --kind: prices, "
                + "returns (0.01 is 1%), percent (1 is 1%), log-returns or pnl (money)."
        );

    // Half of all returns being larger than this would be unheard of; in percent it is a quiet market.
    private static double LargeReturn(Frequency? frequency) =>
        frequency switch
        {
            Frequency.Daily => 0.05,
            Frequency.Weekly => 0.1,
            Frequency.Monthly => 0.15,
            Frequency.Yearly => 0.5,
            _ => 0.25,
        };

    private void RequireSignsEverywhere(ColumnTraits signed)
    {
        if (Array.Find(columns, traits => !traits.Column.HasPercentSigns && !traits.IsAllZeros) is ColumnTraits bare)
        {
            throw new InputException(
                $"{Cite(bare)} has no percent sign, but the values of {MessageText.Quote(signed.Column.Name)} have. "
                    + "Say what the bare numbers are with --kind returns or --kind percent, "
                    + "or choose columns with --assets."
            );
        }
    }

    // Positive numbers may also be lucky returns, gross returns, rates or volumes.
    private void ConfirmPrices()
    {
        bool areMostlyLevels = moving.Count(traits => traits.IsLevel) * 2 >= moving.Length;
        if (panel.Count < 2 || !areMostlyLevels || !moving.Any(traits => traits.IsPriceLike))
        {
            throw Unsure(
                $"{Cite(moving[0])} and the numbers after it could be prices, or returns that are nearly all gains."
            );
        }

        if (panel.Count > 3 && moving.All(traits => traits.IsMemoryless && Math.Abs(traits.Mean - 1) < 0.1))
        {
            throw new InputException(
                $"{Cite(moving[0])} and the numbers after it scatter around 1, like gross returns. "
                    + "If they are, subtract 1 from each; if they are prices, give --kind prices."
            );
        }

        if (moving.All(traits => traits.IsMemoryless && traits.SampleSize >= FewestForMemory))
        {
            throw Unsure(
                $"{Cite(moving[0])} and the numbers after it are positive, "
                    + "but scatter around one level instead of moving as prices do."
            );
        }

        static bool IsOdd(ColumnTraits traits) => !traits.IsLevel || traits.ShareAbove(HighestRate) == 0;
        string[] odd = [.. moving.Where(IsOdd).Select(traits => traits.Column.Name)];
        if (odd.Length > 0)
        {
            context.Notices.Add(
                $"{Spelling.Quote(odd)}: read as prices like the other assets, "
                    + "though the numbers could be rates or volumes. If they are, choose the assets with --assets."
            );
        }
    }

    private void RefusePricesAmongReturns(ColumnTraits? noPrice)
    {
        if (Array.Find(columns, traits => traits.IsPriceLike) is not ColumnTraits price)
        {
            return;
        }

        if (noPrice is null)
        {
            throw Unsure($"{Cite(price)} is too large for a return in fractions.");
        }

        throw new InputException(
            $"{Cite(noPrice)} cannot be a price, but {MessageText.Quote(price.Column.Name)} "
                + "looks like prices. Correct it or choose columns with --assets; "
                + "if none are prices, give --kind returns, --kind percent or --kind pnl."
        );
    }

    private void RefuseOutsizedReturns()
    {
        if (Array.Find(columns, traits => traits.Least < -1) is ColumnTraits ruin)
        {
            throw Unsure($"{Cite(ruin)} would be a loss of more than 100%, so these are not returns in fractions.");
        }

        // A few rows may all be large by chance, so they are held to a wider limit.
        double large = LargeReturn(panel.Times is null ? null : Calendar.FrequencyOf(panel.Times));
        double limit = panel.Count < 10 ? 0.5 : large;
        bool areMostlyLarge = moving.Average(traits => traits.ShareAbove(limit)) > 0.5;
        ColumnTraits? outsized = areMostlyLarge
            ? moving.MaxBy(traits => traits.ShareAbove(large))
            : Array.Find(columns, traits => traits.ShareAbove(1) > 0.5);
        if (outsized is not null)
        {
            throw Unsure($"{Cite(outsized)} and the numbers around it are very large for returns in fractions.");
        }
    }

    // A unit in some names only, and not set off from them, is more likely part of those names.
    private void RefuseOtherUnits(string? unitHint)
    {
        string[] withUnit =
        [
            .. columns.Select(traits => traits.Column.Name).Where(name => UnitWords.In(name) is not null),
        ];
        bool allHaveUnit = withUnit.Length == columns.Length;
        string? hint = unitHint ?? Array.Find(withUnit, name => allHaveUnit || UnitWords.AreSetOffIn(name));
        if (hint is not null)
        {
            throw Unsure(
                $"{panel.Name}: the numbers look like returns in fractions, "
                    + $"but the heading says {MessageText.Quote(hint)}."
            );
        }

        if (withUnit.Length > 0)
        {
            context.Notices.Add(
                $"{Spelling.Quote(withUnit)}: read as returns in fractions like the other assets, "
                    + "though the name could state another unit. If it does, convert the column."
            );
        }
    }

    /// <summary>The place and value of a column's least number, or of its first if all are positive.</summary>
    private string Cite(ColumnTraits traits)
    {
        PanelColumn column = traits.Column;
        int row = traits.Least <= 0 ? Array.IndexOf(column.Values, traits.Least) : column.FirstValueRow;
        double written = column.Values[row] * (column.HasPercentSigns ? 100 : 1);
        return $"{panel.Place(column, row)}: {MessageText.Number(written)}";
    }
}
