using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Leaves a panel with no missing value, as the policy says, and reports each loss by name and count.
/// </summary>
internal static class MissingValues
{
    private const double ToleratedShare = 0.05;

    public static void Resolve(Panel panel, DataKind kind, ReadContext reading)
    {
        MissingPolicy policy = reading.Options.Missing;
        if (policy == MissingPolicy.Interpolate && kind != DataKind.Prices)
        {
            throw new InputException(
                $"{panel.Name}: --missing interpolate needs prices, and these are not. "
                    + "Give --missing fill to take a missing value as 0, or --missing drop-dates."
            );
        }

        List<(PanelColumn Column, int Missing)> gappy =
        [
            .. panel.Columns.Select(column => (column, column.MissingCount)).Where(asset => asset.MissingCount > 0),
        ];
        if (gappy.Count == 0)
        {
            return;
        }

        (PanelColumn worst, int most) = gappy.MaxBy(asset => asset.Missing < panel.Count ? asset.Missing : 0);
        if (policy == MissingPolicy.Error)
        {
            (PanelColumn column, int row) = gappy
                .Select(asset => (asset.Column, Row: Array.FindIndex(asset.Column.Values, double.IsNaN)))
                .MinBy(gap => gap.Row);
            throw new InputException(
                $"{panel.Place(column, row)}: there is no value for {panel.Label(row)}. "
                    + "Add it, or choose another --missing than error."
            );
        }

        int[] counts = [.. panel.Columns.Select(column => column.MissingCount)];
        double tolerated = policy switch
        {
            MissingPolicy.Automatic => ToleratedShare * panel.Count,
            MissingPolicy.DropAssets => 0,
            _ => panel.Count - 1,
        };
        int present = counts.Count(missing => missing < panel.Count);
        int kept = counts.Count(missing => missing <= tolerated);
        InputException Refusal(string loss)
        {
            int complete =
                panel.Count - IncompleteRows(panel, panel.Columns.Where((_, j) => counts[j] < panel.Count)).Length;
            return new InputException(
                $"{panel.Place(worst, Array.FindIndex(worst.Values, double.IsNaN))}: "
                    + $"{most} of this asset's {panel.Count} values are missing, and in all {loss}. Choose: "
                    + $"--missing drop-assets (keeps {counts.Count(missing => missing == 0)} "
                    + $"of {MessageText.Count(present, "asset")}), "
                    + $"--missing drop-dates (keeps {complete} of {MessageText.Count(panel.Count, panel.RowNoun)}), "
                    + $"--missing fill{(kind == DataKind.Prices ? ", --missing interpolate" : "")}, "
                    + "or select with --assets, --from, --to or --frequency."
            );
        }

        if (kept == 0 || (policy == MissingPolicy.Automatic && kept * 2 < present))
        {
            throw Refusal($"{present - kept} of {MessageText.Count(present, "asset")} would be left out");
        }

        if (policy is MissingPolicy.Fill or MissingPolicy.Interpolate)
        {
            gappy.ForEach(asset => Fill(panel, asset.Column, kind, reading));
        }

        int[] lost = IncompleteRows(
            panel,
            gappy.Where(asset => asset.Missing <= tolerated).Select(asset => asset.Column)
        );
        if (lost.Length == panel.Count || (policy == MissingPolicy.Automatic && lost.Length * 2 > panel.Count))
        {
            throw Refusal($"{lost.Length} of {MessageText.Count(panel.Count, panel.RowNoun)} would be left out");
        }

        DropAssets(panel, gappy.FindAll(asset => asset.Missing > tolerated), reading);
        DropRows(panel, lost, kind, reading);
    }

    private static int[] IncompleteRows(Panel panel, IEnumerable<PanelColumn> columns)
    {
        bool[] incomplete = new bool[panel.Count];
        foreach (double[] values in columns.Select(column => column.Values))
        {
            for (int row = 0; row < values.Length; row++)
            {
                incomplete[row] |= double.IsNaN(values[row]);
            }
        }

        return panel.Rows(row => incomplete[row]);
    }

    private static void DropAssets(Panel panel, List<(PanelColumn Column, int Missing)> assets, ReadContext reading)
    {
        if (assets.Count > 0)
        {
            reading.Notices.Add(
                $"Left out {MessageText.Count(assets.Count, "asset")} for missing values: "
                    + string.Join(
                        ", ",
                        assets.Select(asset =>
                            $"'{asset.Column.Name}' ({asset.Missing} of {MessageText.Count(panel.Count, panel.RowNoun)})"
                        )
                    )
                    + (
                        reading.Options.Missing == MissingPolicy.Automatic
                        && assets.Exists(asset => asset.Missing < panel.Count)
                            ? $". To keep {(assets.Count == 1 ? "it" : "them")}, see --missing and --from."
                            : "."
                    )
            );
            HashSet<PanelColumn> dropped = [.. assets.Select(asset => asset.Column)];
            panel.Columns.RemoveAll(dropped.Contains);
        }
    }

    private static void DropRows(Panel panel, int[] lost, DataKind kind, ReadContext reading)
    {
        if (lost.Length == 0)
        {
            return;
        }

        (PanelColumn Column, int Missing)[] causes =
        [
            .. panel.Columns.Select(column => (column, column.MissingCount)).Where(asset => asset.MissingCount > 0),
        ];
        if (panel.Probabilities is not null)
        {
            throw new InputException(
                $"{panel.Place(causes[0].Column, Array.FindIndex(causes[0].Column.Values, double.IsNaN))}: "
                    + "the value is missing, and leaving its scenario out would change the "
                    + "probabilities of the others. Add the value, or give --missing drop-assets."
            );
        }

        bool isInside = lost.Index()
            .Any(gap => gap.Item != gap.Index && panel.Count - gap.Item != lost.Length - gap.Index);
        reading.Notices.Add(
            $"Left out {lost.Length} of {MessageText.Count(panel.Count, panel.RowNoun)} "
                + $"({panel.Labels(lost)}) for missing values of "
                + string.Join(", ", causes.Select(asset => $"'{asset.Column.Name}' ({asset.Missing})"))
                + (kind == DataKind.Prices && isInside ? ". Returns span the gaps." : ".")
        );
        panel.Keep(panel.Rows(row => Array.BinarySearch(lost, row) < 0));
    }

    /// <summary>Nothing is made up before an asset's first value, and nothing is interpolated after its last.</summary>
    private static void Fill(Panel panel, PanelColumn column, DataKind kind, ReadContext reading)
    {
        double[] values = column.Values;
        bool interpolates = reading.Options.Missing == MissingPolicy.Interpolate;
        int filled = 0;

        // Scenarios without dates have no "before".
        int start =
            kind != DataKind.Prices && panel.Times is null && values.Any(value => !double.IsNaN(value))
                ? 0
                : Array.FindIndex(values, value => !double.IsNaN(value));
        while (start >= 0 && (start = Array.FindIndex(values, start, double.IsNaN)) >= 0)
        {
            int end = Array.FindIndex(values, start, value => !double.IsNaN(value)) is int next and >= 0
                ? next
                : values.Length;
            if (interpolates && end == values.Length)
            {
                break;
            }

            for (int row = start; row < end; row++, filled++)
            {
                values[row] =
                    kind != DataKind.Prices ? 0
                    : interpolates
                        ? values[start - 1]
                            * Math.Pow(values[end] / values[start - 1], (row - start + 1.0) / (end - start + 1))
                    : values[start - 1];
            }

            start = end;
        }

        if (filled > 0)
        {
            string how =
                interpolates ? "by interpolation"
                : kind == DataKind.Prices ? "with the price before"
                : "with 0";
            reading.Notices.Add(
                $"Filled {MessageText.Count(filled, "missing value")} of '{column.Name}' {how}, "
                    + "which makes it look less risky."
            );
        }
    }
}
