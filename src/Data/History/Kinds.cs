using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Tells prices from returns, and refuses where the numbers could be either, or could be percent or money.
/// </summary>
internal static class Kinds
{
    private const int FewestForMemory = 60;

    public static DataKind Decide(Panel panel, string? unitHint, ReadContext reading)
    {
        var all = new Profile[panel.Columns.Count];
        panel.ForEachColumn((column, j) => all[j] = new Profile(column));
        Profile[] columns = Array.FindAll(all, profile => profile.Count > 0);
        if (reading.Options.Kind is not DataKind given)
        {
            return Detect(panel, columns, unitHint, reading);
        }

        if (
            given is DataKind.Prices or DataKind.Pnl
            && Array.Find(columns, profile => profile.Column.HasPercentSigns) is Profile signed
        )
        {
            throw new InputException(
                $"{Cite(panel, signed)} has a percent sign, "
                    + $"which --kind {(given == DataKind.Pnl ? "pnl" : "prices")} does not allow. "
                    + "Give --kind returns, or leave the asset out with --assets."
            );
        }

        if (
            given is not (DataKind.Prices or DataKind.Pnl)
            && columns.Any(profile => profile.Wanders)
            && columns.All(profile => profile.IsPriceLike && !profile.Column.HasPercentSigns)
        )
        {
            reading.Notices.Add(
                $"{panel.Name}: the numbers look like prices, but were read as returns, as --kind asks."
            );
        }

        return given;
    }

    private static DataKind Detect(Panel panel, Profile[] columns, string? unitHint, ReadContext reading)
    {
        if (Array.Find(columns, profile => profile.Column.HasPercentSigns) is Profile signed)
        {
            return
                Array.Find(columns, profile =>
                    !profile.Column.HasPercentSigns && !(profile.IsConstant && profile.Least == 0)
                )
                    is Profile bare
                ? throw new InputException(
                    $"{Cite(panel, bare)} has no percent sign, "
                        + $"but the values of {MessageText.Quote(signed.Column.Name)} have. "
                        + "Say what the bare numbers are with --kind returns or --kind percent, "
                        + "or choose columns with --assets."
                )
                : DataKind.Percent;
        }

        // A column headed Close holds prices, unless someone replaced them by their changes.
        if (
            columns.All(profile =>
                Vocabulary.IsPrice(profile.Column.Field ?? "") && (profile.Least > 0 || profile.IsLevel)
            )
        )
        {
            return DataKind.Prices;
        }

        bool canBePrices =
            panel.Probabilities is null && !columns.Any(profile => Vocabulary.IsReturn(profile.Column.Field ?? ""));
        Profile? swinging = Array.Find(columns, profile =>
            profile.Least <= 0 && !profile.Wanders && !profile.IsPriceLike
        );
        return canBePrices && swinging is null
            ? AsPrices(panel, columns, reading)
            : AsReturns(panel, columns, swinging, unitHint, reading);
    }

    private static DataKind AsPrices(Panel panel, Profile[] columns, ReadContext reading)
    {
        Profile[] moving = Array.FindAll(columns, profile => !profile.IsConstant) is [_, ..] some ? some : columns;
        if (
            panel.Count < 2
            || !moving.Any(profile => profile.IsPriceLike)
            || moving.Count(profile => profile.IsLevel) * 2 < moving.Length
        )
        {
            throw Unsure(
                $"{Cite(panel, moving[0])} and the numbers after it could be prices, "
                    + "or returns that are nearly all gains."
            );
        }

        if (moving.All(profile => profile.IsMemoryless && Math.Abs(profile.Mean - 1) < 0.1) && panel.Count > 3)
        {
            throw new InputException(
                $"{Cite(panel, moving[0])} and the numbers after it scatter around 1, like gross returns. "
                    + "If they are, subtract 1 from each; if they are prices, give --kind prices."
            );
        }

        if (moving.All(profile => profile.IsMemoryless && profile.Count >= FewestForMemory))
        {
            throw Unsure(
                $"{Cite(panel, moving[0])} and the numbers after it are positive, "
                    + "but scatter around one level instead of moving as prices do."
            );
        }

        string[] odd =
        [
            .. moving
                .Where(profile => !profile.IsLevel || profile.ShareAbove(0.05) == 0)
                .Select(profile => profile.Column.Name),
        ];
        if (odd.Length > 0)
        {
            reading.Notices.Add(
                $"{Spelling.Quote(odd)}: read as prices like the other assets, "
                    + "though the numbers could be rates or volumes. If they are, choose the assets with --assets."
            );
        }

        return DataKind.Prices;
    }

    private static DataKind AsReturns(
        Panel panel,
        Profile[] columns,
        Profile? swinging,
        string? unitHint,
        ReadContext reading
    )
    {
        if (Array.Find(columns, profile => profile.IsPriceLike) is Profile price)
        {
            throw swinging is null
                ? Unsure($"{Cite(panel, price)} is too large for a return in fractions.")
                : new InputException(
                    $"{Cite(panel, swinging)} cannot be a price, but {MessageText.Quote(price.Column.Name)} "
                        + "looks like prices. Correct it or choose columns with --assets; "
                        + "if none are prices, give --kind returns, --kind percent or --kind pnl."
                );
        }

        if (Array.Find(columns, profile => profile.Least < -1) is Profile ruin)
        {
            throw Unsure(
                $"{Cite(panel, ruin)} would be a loss of more than 100%, so these are not returns in fractions."
            );
        }

        // Half of all returns being larger than this would be unheard of; in percent it is a quiet market.
        double large = (panel.Times is null ? null : Calendar.FrequencyOf(panel.Times)) switch
        {
            Frequency.Daily => 0.05,
            Frequency.Weekly => 0.1,
            Frequency.Monthly => 0.15,
            Frequency.Yearly => 0.5,
            _ => 0.25,
        };
        Profile[] moving = Array.FindAll(columns, profile => !profile.IsConstant) is [_, ..] some ? some : columns;
        Profile? outsized =
            moving.Average(profile => profile.ShareAbove(panel.Count < 10 ? 0.5 : large)) > 0.5
                ? moving.MaxBy(profile => profile.ShareAbove(large))
                : Array.Find(columns, profile => profile.ShareAbove(1) > 0.5);
        if (outsized is not null)
        {
            throw Unsure($"{Cite(panel, outsized)} and the numbers around it are very large for returns in fractions.");
        }

        // A unit in some names only, and not set off from them, is more likely part of those names.
        string[] named =
        [
            .. columns.Select(profile => profile.Column.Name).Where(name => UnitWords.In(name) is not null),
        ];
        if (
            (unitHint ?? Array.Find(named, name => named.Length == columns.Length || UnitWords.Follow(name)))
            is string hint
        )
        {
            throw Unsure(
                $"{panel.Name}: the numbers look like returns in fractions, but the heading says {MessageText.Quote(hint)}."
            );
        }

        if (named.Length > 0)
        {
            reading.Notices.Add(
                $"{Spelling.Quote(named)}: read as returns in fractions like the other assets, "
                    + "though the name could state another unit. If it does, convert the column."
            );
        }

        return DataKind.Returns;
    }

    /// <summary>The place and value of a column's least number, or of its first if all are positive.</summary>
    private static string Cite(Panel panel, Profile profile)
    {
        double[] values = profile.Column.Values;
        int row =
            profile.Least <= 0
                ? Array.IndexOf(values, profile.Least)
                : Array.FindIndex(values, value => !double.IsNaN(value));
        return $"{panel.Place(profile.Column, row)}: "
            + $"{MessageText.Number(values[row] * (profile.Column.HasPercentSigns ? 100 : 1))}";
    }

    private static InputException Unsure(string reason) =>
        new(
            $"{reason} Say what the numbers are with --kind: prices, "
                + "returns (0.01 is 1%), percent (1 is 1%), log-returns or pnl (money)."
        );
}
