using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// The steps from tables to scenarios: join, select, tell the kind, resample, resolve gaps, convert to returns, and
/// look for faults.
/// </summary>
internal static class ScenarioPipeline
{
    public static ScenarioData Run(List<Table> tables, string name, ReadContext context)
    {
        ReadOptions options = context.Options;
        Panel panel = TableJoin.Of(tables, name, context);
        Selection.Apply(panel, tables, context);

        // A file of scenarios that this program wrote states its kind, and is taken at its word.
        DataKind? statedKind = options.Kind is null && tables is [Table only] ? only.StatedKind : null;
        DataKind kind = statedKind ?? KindOf(panel, tables, context);
        ReturnConversion.Normalise(panel, kind, context);
        ZeroPrices.Resolve(panel, kind, context);
        AssetCoverage[] coverage = CoverageOf(panel);
        ZeroPrices.CarryForward(panel, kind);
        NeededAssets.Select(panel, kind, context);
        SharedDays.SkipRestDays(panel, kind, context);
        SplitWarnings? splits = options.Frequency is null ? null : SplitWarnings.BeforeResampling(panel, kind);
        Resample(panel, kind, context);
        options.Gaps?.Bridge(panel, kind);
        MissingValues.Resolve(panel, kind, context);
        context.Token.ThrowIfCancellationRequested();

        double[]? lastPrices = LastPricesOf(panel, kind);
        double[][] returns = ReturnConversion.TakeReturns(panel, kind);
        Frequency? frequency = FrequencyOf(panel, options);
        int? periodsPerYear = frequency is Frequency known ? SharedYear.PeriodsOf(panel, known, context) : null;
        CarriedWeekends.Report(panel, returns, frequency, context);
        bool isMarketData = statedKind is null && kind != DataKind.Pnl && panel.Probabilities is null;
        List<string> warnings = isMarketData ? WarningsOf(panel, returns, frequency, splits, options) : [];
        ScenarioSet scenarios = ScenariosOf(panel, returns);
        AssetCoverage MarkUse(AssetCoverage asset) => asset with { IsUsed = scenarios.Assets.IndexOf(asset.Name) >= 0 };
        return new ScenarioData(scenarios)
        {
            Kind = kind,
            Frequency = frequency,
            PeriodsPerYear = periodsPerYear,
            Summary = new ReadSummary(tables, panel, kind, options).Text(scenarios, frequency),
            Notices = [.. context.Notices, .. warnings],
            Warnings = warnings,
            Sources = tables.ConvertAll(table => table.Description),
            Coverage = Array.ConvertAll(coverage, MarkUse),
            First = panel.HasLabels ? panel.Label(0) : null,
            Last = panel.HasLabels ? panel.Label(panel.Count - 1) : null,
            LastPrices = lastPrices is null ? null : new AssetVector(scenarios.Assets, lastPrices),
            IsSynthetic = tables.Exists(table => table.IsSynthetic),
        };
    }

    private static AssetCoverage[] CoverageOf(Panel panel)
    {
        string? Label(int row) => row < 0 ? null : panel.Label(row);
        AssetCoverage Cover(PanelColumn column)
        {
            int missing = column.MissingCount;
            string? first = Label(column.FirstValueRow);
            string? last = Label(column.LastValueRow);
            return new AssetCoverage(column.Name, first, last, panel.Count - missing, missing, isUsed: true);
        }

        var coverage = new AssetCoverage[panel.Columns.Count];
        panel.ForEachColumn((column, j) => coverage[j] = Cover(column));
        return coverage;
    }

    private static DataKind KindOf(Panel panel, List<Table> tables, ReadContext context)
    {
        var detector = new KindDetector(panel, context);
        if (context.Options.Kind is DataKind given)
        {
            detector.Check(given);
            return given;
        }

        return detector.Detect(tables.Select(table => table.UnitHint).FirstOrDefault(hint => hint is not null));
    }

    private static void Resample(Panel panel, DataKind kind, ReadContext context)
    {
        if (context.Options.Frequency is not Frequency target)
        {
            return;
        }

        // Returns are filled first, or one missing day would turn its whole period into 0.
        if (kind != DataKind.Prices && context.Options.Missing is MissingPolicy.Fill or MissingPolicy.Error)
        {
            MissingValues.Resolve(panel, kind, context);
        }

        Resampler.Apply(panel, kind, target, context);

        // Times within days show their days of rest only once they are daily.
        SharedDays.SkipRestDays(panel, kind, context);
    }

    private static double[]? LastPricesOf(Panel panel, DataKind kind) =>
        kind == DataKind.Prices && panel.Count > 0 ? [.. panel.Columns.Select(column => column.Cells[^1])] : null;

    private static Frequency? FrequencyOf(Panel panel, ReadOptions options) =>
        panel is { Times: DateTime[] times, Probabilities: null }
            ? options.Frequency ?? Calendar.FrequencyOf(times)
            : null;

    private static List<string> WarningsOf(
        Panel panel,
        double[][] returns,
        Frequency? frequency,
        SplitWarnings? splits,
        ReadOptions options
    ) => DataWarnings.Find(panel, options.Gaps?.ForWarnings(panel, returns) ?? returns, frequency, splits);

    // Returns from prices start at the panel's second row.
    private static ScenarioSet ScenariosOf(Panel panel, double[][] returns)
    {
        int count = returns[0].Length;
        string[]? labels = panel.HasLabels
            ? [.. Enumerable.Range(panel.Count - count, count).Select(panel.Label)]
            : null;
        IEnumerable<string> names = panel.Columns.Select(column => column.Name);
        return ScenarioSet.WrapColumns(names, returns, ProbabilitiesOf(panel), labels);
    }

    private static double[] ProbabilitiesOf(Panel panel)
    {
        if (panel.Probabilities is not PanelColumn column)
        {
            return [];
        }

        int bad = Array.FindIndex(column.Values, value => double.IsNaN(value) || value < 0);
        if (bad >= 0)
        {
            throw new InputException(
                $"{panel.Place(column, bad)}: the probability is missing or negative. Give a number from 0 to 1."
            );
        }

        try
        {
            // The scenarios check them again, but could not say where in the file they are.
            Probability.CopyOf(column.Values, panel.Count);
            return column.Values;
        }
        catch (InputException e)
        {
            throw new InputException($"{panel.Place(column, 0)}: {e.Message}", e);
        }
    }
}
