using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// The steps from tables to scenarios: join and select, tell the kind, resample, resolve gaps, convert, and look for
/// faults.
/// </summary>
internal static class Pipeline
{
    public static ScenarioData Run(List<Table> tables, string name, ReadContext reading)
    {
        ReadOptions options = reading.Options;
        Panel panel = Join.Of(tables, name, reading);
        var coverage = new AssetCoverage[panel.Columns.Count];
        panel.ForEachColumn((column, j) => coverage[j] = CoverageOf(panel, column));
        DataKind? stated = options.Kind is null && tables is [Table only] ? only.StatedKind : null;
        DataKind kind = stated
            ?? Kinds.Decide(
                panel,
                tables.Select(table => table.UnitHint).FirstOrDefault(hint => hint is not null),
                reading
            );
        Conversion.Normalise(panel, kind, reading);
        if (options.Frequency is Frequency target)
        {
            // Returns are filled first, or one missing day would turn its whole period into 0.
            if (kind != DataKind.Prices && options.Missing is MissingPolicy.Fill or MissingPolicy.Error)
            {
                MissingValues.Resolve(panel, kind, reading);
            }

            Resampler.Apply(panel, kind, target, reading);
        }

        options.Gaps?.Bridge(panel, kind);
        MissingValues.Resolve(panel, kind, reading);
        reading.Token.ThrowIfCancellationRequested();
        double[]? lastPrices =
            kind == DataKind.Prices && panel.Count > 0 ? [.. panel.Columns.Select(column => column.Values[^1])] : null;
        double[][] returns = Conversion.TakeReturns(panel, kind);
        Frequency? frequency =
            panel.Times is null || panel.Probabilities is not null
                ? null
                : options.Frequency ?? Calendar.FrequencyOf(panel.Times);
        List<string> warnings =
            stated is not null || kind == DataKind.Pnl || panel.Probabilities is not null
                ? []
                : Suspects.Find(panel, options.Gaps?.ForSuspects(panel, returns) ?? returns, frequency);
        string[]? labels = panel.HasLabels
            ? [.. Enumerable.Range(panel.Count - returns[0].Length, returns[0].Length).Select(panel.Label)]
            : null;
        var scenarios = ScenarioSet.WrapColumns(
            panel.Columns.Select(column => column.Name),
            returns,
            ProbabilitiesOf(panel),
            labels
        );
        int? periods = frequency is null ? null : Calendar.PeriodsPerYear(frequency.Value, panel.Times!);
        return new ScenarioData(scenarios)
        {
            Kind = kind,
            Frequency = frequency,
            PeriodsPerYear = periods,
            Summary = Summarise(tables, panel, scenarios, kind, frequency, options),
            Notices = [.. reading.Notices, .. warnings],
            Warnings = warnings,
            Sources = tables.ConvertAll(table => table.Description),
            Coverage = Array.ConvertAll(coverage, asset =>
                asset with
                {
                    IsUsed = scenarios.Assets.IndexOf(asset.Name) >= 0,
                }
            ),
            First = panel.HasLabels ? panel.Label(0) : null,
            Last = labels?[^1],
            LastPrices = lastPrices is null ? null : new AssetVector(scenarios.Assets, lastPrices),
            IsSynthetic = tables.Exists(table => table.IsSynthetic),
        };
    }

    private static AssetCoverage CoverageOf(Panel panel, PanelColumn column)
    {
        string? Label(int row) => row < 0 ? null : panel.Label(row);
        int missing = column.MissingCount;
        return new AssetCoverage(
            column.Name,
            Label(Array.FindIndex(column.Values, value => !double.IsNaN(value))),
            Label(Array.FindLastIndex(column.Values, value => !double.IsNaN(value))),
            panel.Count - missing,
            missing,
            isUsed: true
        );
    }

    private static double[] ProbabilitiesOf(Panel panel)
    {
        if (panel.Probabilities is not PanelColumn column)
        {
            return [];
        }

        if (Array.FindIndex(column.Values, value => !(value >= 0)) is int bad and >= 0)
        {
            throw new InputException(
                $"{panel.Place(column, bad)}: the probability is missing or negative. Give a number from 0 to 1."
            );
        }

        try
        {
            Probability.CopyOf(column.Values, panel.Count);
            return column.Values;
        }
        catch (InputException e)
        {
            throw new InputException($"{panel.Place(column, 0)}: {e.Message}", e);
        }
    }

    private static string Summarise(
        List<Table> tables,
        Panel panel,
        ScenarioSet scenarios,
        DataKind kind,
        Frequency? frequency,
        ReadOptions options
    )
    {
        IEnumerable<string> Each(Func<SourceDescription, string?> trait) =>
            tables.Select(table => trait(table.Description)).OfType<string>().Distinct();
        string what = kind switch
        {
            DataKind.Prices => "prices",
            DataKind.Returns => "returns in fractions",
            DataKind.Percent => "returns in percent",
            DataKind.LogReturns => "log returns",
            _ => "profit and loss",
        };
        string[] assumed =
        [
            $"read as {what}",
            .. Each(source => source.Field).Select(field => $"field '{field}'"),
            .. Each(source => source.DateOrder).Select(order => $"dates {order}"),
            .. Each(source => source.DecimalMark == ',' ? "decimal comma" : null),
            .. options.Frequency is null ? [] : (string[])["resampled"],
            .. panel.Probabilities is not null ? ["with probabilities"]
            : panel.Times is null ? [kind == DataKind.Prices ? "no dates, oldest row first" : "no dates"]
            : (string[])[],
        ];
        string noun =
            $"{(frequency is null ? "" : FrequencyNames.Of(frequency.Value) + " ")}{(kind == DataKind.Pnl || panel.Probabilities is not null ? "scenario" : "return")}";
        return $"{panel.Name}: "
            + $"{(tables.Exists(table => table.IsSynthetic) ? "SYNTHETIC data, not market prices; " : "")}"
            + $"{MessageText.Count(scenarios.Assets.Count, "asset")}, {MessageText.Count(scenarios.Count, noun)}"
            + (panel.Times is null ? "" : $", {panel.Label(0)} to {panel.Label(panel.Count - 1)}")
            + $"; {string.Join(", ", assumed)}.";
    }
}
