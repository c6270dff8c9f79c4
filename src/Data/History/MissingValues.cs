using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Leaves a panel with no missing value, as the policy says, and reports each loss by name and count.
/// </summary>
internal sealed class MissingValues
{
    /// <summary>The automatic policy keeps an asset that misses at most this share of the rows.</summary>
    public const double ToleratedShare = 0.05;

    // The holidays of a dozen exchanges take a third of the dates. Gaps that take more than this are no holidays.
    private const double MostSharedHolidays = 0.4;

    private readonly Panel panel;
    private readonly DataKind kind;
    private readonly ReadContext context;

    // The assets that miss values, as they were before anything was filled.
    private readonly IncompleteAsset[] incomplete;

    private MissingValues(Panel panel, DataKind kind, ReadContext context)
    {
        this.panel = panel;
        this.kind = kind;
        this.context = context;
        incomplete = FindIncomplete();
    }

    private MissingPolicy Policy => context.Options.Missing;

    private int AssetsWithValues => panel.Columns.Count - incomplete.Count(asset => !HasValues(asset));

    public static void Resolve(Panel panel, DataKind kind, ReadContext context)
    {
        if (context.Options.Missing == MissingPolicy.Interpolate && kind != DataKind.Prices)
        {
            throw new InputException(
                $"{panel.Name}: --missing interpolate needs prices, and these are not. "
                    + "Give --missing fill to take a missing value as 0, or --missing drop-dates."
            );
        }

        new MissingValues(panel, kind, context).Apply();
    }

    private void Apply()
    {
        if (incomplete.Length == 0)
        {
            return;
        }

        if (Policy == MissingPolicy.Error)
        {
            throw FirstGapRefusal();
        }

        IncompleteAsset[] onHoliday = AssetsKeptDespiteHolidays();
        IncompleteAsset[] dropped = AssetsToDrop(onHoliday);
        if (Policy is MissingPolicy.Fill or MissingPolicy.Interpolate)
        {
            Array.ForEach(incomplete, asset => GapFilling.Fill(panel, asset.Column, kind, context));
        }

        int[] lostRows = RowsToDrop(kept: incomplete.Except(dropped));
        panel.HasSeveralCalendars |= onHoliday.Length > 0 || HaveOwnCalendars(incomplete.Except(dropped));
        DropAssets(dropped);
        bool areHolidays = Policy == MissingPolicy.Automatic && panel.HasSeveralCalendars && SharedDays.AreDaily(panel);
        DropRows(lostRows, areHolidays);
    }

    private IncompleteAsset[] FindIncomplete() =>
        [
            .. panel
                .Columns.Select(column => new IncompleteAsset(column, column.MissingCount))
                .Where(asset => asset.Missing > 0),
        ];

    private bool HasValues(IncompleteAsset asset) => asset.Missing < panel.Count;

    private bool IsTolerated(int missing) => missing <= ToleratedShare * panel.Count;

    // The assets that would be left out if their exchange's holidays counted as missing values.
    private IncompleteAsset[] AssetsKeptDespiteHolidays()
    {
        if (Policy != MissingPolicy.Automatic || !SharedDays.AreDaily(panel))
        {
            return [];
        }

        bool MissesHolidays(IncompleteAsset asset)
        {
            var holidays = Holidays.Of(asset.Column);
            bool isLoneGap = holidays.Gaps == 1 && incomplete.Length == 1;
            return !isLoneGap && holidays.AreUsualAmong(panel.Count) && IsTolerated(asset.Missing - holidays.Rows);
        }

        IncompleteAsset[] kept = Array.FindAll(incomplete, asset =>
            IsTolerated(asset.Missing) || MissesHolidays(asset)
        );
        bool areTooMany = RowsMissedBy(kept).Length > MostSharedHolidays * panel.Count;
        return areTooMany ? [] : Array.FindAll(kept, asset => !IsTolerated(asset.Missing));
    }

    // Prices span the dates that are left out under any policy, and returns only under the automatic one.
    private bool HaveOwnCalendars(IEnumerable<IncompleteAsset> assets) =>
        (Policy == MissingPolicy.Automatic || kind == DataKind.Prices)
        && SharedDays.AreDaily(panel)
        && assets.Count(asset => Holidays.Of(asset.Column).Recur) > 1;

    private IncompleteAsset[] AssetsToDrop(IncompleteAsset[] onHoliday)
    {
        double tolerated = Policy switch
        {
            MissingPolicy.Automatic => ToleratedShare * panel.Count,
            MissingPolicy.DropAssets => 0,
            _ => panel.Count - 1,
        };
        bool IsSpared(IncompleteAsset asset) =>
            Policy == MissingPolicy.Automatic && asset.Column.IsRequired && HasValues(asset);
        IncompleteAsset[] dropped =
        [
            .. incomplete.Except(onHoliday).Where(asset => asset.Missing > tolerated && !IsSpared(asset)),
        ];
        if (Array.Find(dropped, asset => asset.Column.IsRequired) is { } needed)
        {
            throw new InputException(
                $"{PlaceOfFirstGap(needed.Column)}: this asset is held or is the benchmark, but would be left out for "
                    + $"missing {OfAllRows(needed.Missing)}. Add its values, or choose another --missing."
            );
        }

        int kept = panel.Columns.Count - dropped.Length;
        int present = AssetsWithValues;
        if (kept == 0 || (Policy == MissingPolicy.Automatic && kept * 2 < present))
        {
            throw TooMuchLost($"{present - kept} of {MessageText.Count(present, "asset")}");
        }

        return dropped;
    }

    private int[] RowsToDrop(IEnumerable<IncompleteAsset> kept)
    {
        int[] lost = RowsMissedBy(kept);
        bool isChosen = Policy != MissingPolicy.Automatic || kept.All(asset => asset.Column.IsRequired);
        if (lost.Length == panel.Count || (!isChosen && lost.Length * 2 > panel.Count))
        {
            throw TooMuchLost(OfAllRows(lost.Length));
        }

        return lost;
    }

    private int[] RowsMissedBy(IEnumerable<IncompleteAsset> assets)
    {
        bool[] isMissed = new bool[panel.Count];
        foreach (double[] values in assets.Select(asset => asset.Column.Values))
        {
            for (int row = 0; row < values.Length; row++)
            {
                isMissed[row] |= double.IsNaN(values[row]);
            }
        }

        return panel.Rows(row => isMissed[row]);
    }

    private void DropAssets(IncompleteAsset[] assets)
    {
        if (assets.Length == 0)
        {
            return;
        }

        string list = string.Join(", ", assets.Select(asset => $"'{asset.Column.Name}' ({OfAllRows(asset.Missing)})"));
        string notice = $"Left out {MessageText.Count(assets.Length, "asset")} for missing values: {list}.";
        if (Policy == MissingPolicy.Automatic && assets.Any(HasValues))
        {
            notice += $" To keep {(assets.Length == 1 ? "it" : "them")}, {WayToKeep(assets)}.";
        }

        context.Notices.Add(notice);
        HashSet<PanelColumn> dropped = [.. assets.Select(asset => asset.Column)];
        panel.Columns.RemoveAll(dropped.Contains);
    }

    // A weekly series beside daily ones lacks most dates, and none of its own.
    private string WayToKeep(IncompleteAsset[] assets)
    {
        const string Usual = "see --missing and --from";
        if (panel.Times is not { } times)
        {
            return Usual;
        }

        Frequency? OwnFrequency(IncompleteAsset asset) =>
            Calendar.FrequencyOf(Array.ConvertAll(panel.Rows(asset.Column.HasValue), row => times[row]));
        Frequency? longest = assets.Where(asset => panel.Count - asset.Missing > 2).Max(OwnFrequency);
        return longest is Frequency own && own > Calendar.FrequencyOf(times)
            ? $"give --frequency {FrequencyNames.Of(own)}, or {Usual}"
            : Usual;
    }

    private void DropRows(int[] lost, bool areHolidays)
    {
        if (lost.Length == 0)
        {
            return;
        }

        IncompleteAsset[] causes = FindIncomplete();
        if (panel.Probabilities is not null)
        {
            throw new InputException(
                $"{PlaceOfFirstGap(causes[0].Column)}: the value is missing, and leaving its scenario out would change "
                    + "the probabilities of the others. Add the value, or give --missing drop-assets."
            );
        }

        int[] kept = panel.Rows(row => Array.BinarySearch(lost, row) < 0);
        bool hasInnerGap = kept[^1] - kept[0] + 1 > kept.Length;
        string list = string.Join(", ", causes.Select(asset => $"'{asset.Column.Name}' ({asset.Missing})"));
        string ending = (kind == DataKind.Prices || areHolidays) && hasInnerGap ? ". Returns span the gaps." : ".";
        context.Notices.Add(
            $"Left out {OfAllRows(lost.Length)} ({panel.Labels(lost)}) for missing values of {list}{ending}"
        );
        if (areHolidays && kind != DataKind.Prices)
        {
            SharedDays.CarryOver(panel, kind, lost);
        }

        panel.Keep(kept);
    }

    private InputException FirstGapRefusal()
    {
        PanelColumn first = incomplete.Select(asset => asset.Column).MinBy(column => column.FirstMissingRow)!;
        return new InputException(
            $"{PlaceOfFirstGap(first)}: there is no value for {panel.Label(first.FirstMissingRow)}. "
                + "Add it, or choose another --missing than error."
        );
    }

    private InputException TooMuchLost(string loss)
    {
        IncompleteAsset worst = incomplete.MaxBy(asset => HasValues(asset) ? asset.Missing : 0)!;
        int completeAssets = panel.Columns.Count - incomplete.Length;
        int completeRows = panel.Count - RowsMissedBy(incomplete.Where(HasValues)).Length;
        return new InputException(
            $"{PlaceOfFirstGap(worst.Column)}: {worst.Missing} of this asset's {panel.Count} values are missing, "
                + $"and in all {loss} would be left out. Choose: "
                + $"--missing drop-assets (keeps {completeAssets} of {MessageText.Count(AssetsWithValues, "asset")}), "
                + $"--missing drop-dates (keeps {OfAllRows(completeRows)}), "
                + $"--missing fill{(kind == DataKind.Prices ? ", --missing interpolate" : "")}, "
                + "or select with --assets, --from, --to or --frequency."
        );
    }

    // As in "3 of 250 dates".
    private string OfAllRows(int count) => $"{count} of {panel.CountRows(panel.Count)}";

    private string PlaceOfFirstGap(PanelColumn column) => panel.Place(column, column.FirstMissingRow);

    private sealed record IncompleteAsset(PanelColumn Column, int Missing);
}
