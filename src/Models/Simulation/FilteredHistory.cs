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
    private const double LongMemory = 0.999;

    public static ScenarioModel Of(ScenarioSet logs, int horizon, int threads, CancellationToken cancellationToken)
    {
        var assets = new Asset[logs.Assets.Count];
        Workers.For(
            assets.Length,
            threads,
            () => logs.Columns,
            (j, columns) =>
            {
                var model = Garch.Fit(columns[j]);
                (double[] residuals, double variance) = model.Filter(columns[j]);
                assets[j] = new Asset(
                    logs.Assets[j],
                    model,
                    residuals,
                    variance,
                    columns[j].PopulationStandardDeviation()
                );
            },
            cancellationToken
        );

        return new ScenarioModel(logs.Assets, () =>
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
                        rows[s] = random.Next(logs.Count);
                    }

                    for (int j = 0; j < assets.Length; j++)
                    {
                        assets[j]
                            .Step(rows, variances[j], block[j], isFirst: period == 0, isLast: period == horizon - 1);
                    }
                }
            };
        }) { Notices = [.. Notices(assets, logs.Count)] };
    }

    private static IEnumerable<string> Notices(Asset[] assets, int rows)
    {
        yield return "GARCH(1,1): "
            + MessageText.FirstFew(
                assets.Select(asset =>
                    Invariant($"{MessageText.Quote(asset.Name)} (alpha {asset.Model.Alpha:F3}, beta ")
                    + Invariant($"{asset.Model.Beta:F3}, deviation {100 * Math.Sqrt(asset.Variance):G3}% ")
                    + Invariant($"now and {100 * asset.Usual:G3}% in the history)")
                ),
                assets.Length
            )
            + ".";
        if (rows < FewReturns)
        {
            yield return $"GARCH fitted to {rows} returns is imprecise. Give {FewReturns} or more if you can.";
        }

        if (
            assets
                .Where(asset => asset.Model.Alpha + asset.Model.Beta > LongMemory)
                .Select(asset => asset.Name)
                .ToArray()
            is [_, ..] names
        )
        {
            yield return $"{Spelling.Quote(names)}: alpha + beta is nearly 1, "
                + "so the volatility does not return to a usual level. Treat long horizons with care.";
        }
    }

    private sealed record Asset(string Name, Garch Model, double[] Residuals, double Variance, double Usual)
    {
        // Adds one period to each path's log return, which becomes a simple return after the last.
        public void Step(int[] rows, double[] variances, double[] totals, bool isFirst, bool isLast)
        {
            for (int s = 0; s < rows.Length; s++)
            {
                double variance = isFirst ? Variance : variances[s];
                double shock = Math.Sqrt(variance) * Residuals[rows[s]];
                double total = totals[s] + Model.Mean + shock;
                variances[s] = Model.NextVariance(variance, shock);
                totals[s] = isLast ? LogReturns.ToSimple(total) : total;
            }
        }
    }
}
