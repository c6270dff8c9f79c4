using MathNet.Numerics.Statistics;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Models.Simulation;

/// <summary>
/// Filtered historical simulation: past shocks, rescaled to the volatility of today and of each path.
/// </summary>
internal static class FilteredHistory
{
    private const int FewReturns = 500;

    // Above this α + β, a shock to the variance all but never fades.
    private const double HighPersistence = 0.999;

    public static ScenarioModel Of(ScenarioSet logs, int horizon, int threads, CancellationToken cancellationToken)
    {
        var assets = new FittedAsset[logs.Assets.Count];
        void Fit(int j, double[][] columns) => assets[j] = FittedAsset.Of(logs.Assets[j], columns[j]);
        Workers.For(assets.Length, threads, () => logs.Columns, Fit, cancellationToken);
        return new ScenarioModel(logs.Assets, () => NewFiller(assets, logs.Count, horizon))
        {
            Notices = [.. Notices(assets, logs.Count)],
        };
    }

    // In each period, a path takes the residuals of all assets from one past row, which keeps their dependence.
    private static BlockFiller NewFiller(FittedAsset[] assets, int pastRows, int horizon)
    {
        double[][] variances = DrawBlock.Create(assets.Length);
        int[] rows = new int[DrawBlock.Size];
        return (random, block) =>
        {
            DrawBlock.Clear(block);
            for (int period = 0; period < horizon; period++)
            {
                for (int s = 0; s < rows.Length; s++)
                {
                    rows[s] = random.Next(pastRows);
                }

                for (int j = 0; j < assets.Length; j++)
                {
                    assets[j].Step(rows, variances[j], block[j], isFirst: period == 0, isLast: period == horizon - 1);
                }
            }
        };
    }

    private static IEnumerable<string> Notices(FittedAsset[] assets, int rows)
    {
        yield return $"GARCH(1,1): {MessageText.FirstFew(assets.Select(asset => asset.Describe()), assets.Length)}.";
        if (rows < FewReturns)
        {
            yield return $"GARCH fitted to {rows} returns is imprecise. Give {FewReturns} or more if you can.";
        }

        string[] persistent =
        [
            .. assets
                .Where(asset => asset.Model.Alpha + asset.Model.Beta > HighPersistence)
                .Select(asset => asset.Name),
        ];
        if (persistent.Length > 0)
        {
            yield return $"{Spelling.Quote(persistent)}: alpha + beta is nearly 1, "
                + "so the volatility does not return to a usual level. Treat long horizons with care.";
        }
    }

    private sealed record FittedAsset(
        string Name,
        Garch Model,
        double[] Residuals,
        double CurrentVariance,
        double PastDeviation
    )
    {
        public static FittedAsset Of(string name, double[] logReturns)
        {
            var model = Garch.Fit(logReturns);
            (double[] residuals, double variance) = model.Filter(logReturns);
            return new FittedAsset(name, model, residuals, variance, logReturns.PopulationStandardDeviation());
        }

        public string Describe() =>
            Invariant($"{MessageText.Quote(Name)} (alpha {Model.Alpha:F3}, beta {Model.Beta:F3}, ")
            + Invariant($"deviation {100 * Math.Sqrt(CurrentVariance):G3}% now ")
            + Invariant($"and {100 * PastDeviation:G3}% in the history)");

        // Adds one period to each path's log return, which becomes a simple return after the last.
        public void Step(int[] rows, double[] variances, double[] totals, bool isFirst, bool isLast)
        {
            for (int s = 0; s < rows.Length; s++)
            {
                double variance = isFirst ? CurrentVariance : variances[s];
                double shock = Math.Sqrt(variance) * Residuals[rows[s]];
                double total = totals[s] + Model.Mean + shock;
                variances[s] = Model.NextVariance(variance, shock);
                totals[s] = isLast ? LogReturns.ToSimple(total) : total;
            }
        }
    }
}
