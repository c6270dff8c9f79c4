using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Distributions;
using PortfolioOpt.Models;
using PortfolioOpt.Models.Simulation;
using static System.FormattableString;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// Models of the returns over a horizon, made from a history. Returns are compounded over the horizon, and profits are
/// summed.
/// </summary>
public sealed class HistoryModels
{
    /// <summary>The longest horizon, in periods.</summary>
    internal const int LongestHorizon = 10_000;

    private readonly ScenarioSet history;
    private readonly int horizon;
    private readonly DataKind kind;

    /// <summary>Takes the history to model.</summary>
    /// <param name="history">Simple returns or profits, oldest first.</param>
    /// <param name="horizon">The number of its periods that a scenario spans.</param>
    /// <param name="kind">
    /// <see cref="DataKind.Pnl"/> for profits; any other kind stands for the returns that it was read into.
    /// </param>
    /// <exception cref="InputException">The horizon is out of range, or the history has one row.</exception>
    public HistoryModels(ScenarioSet history, int horizon = 1, DataKind kind = DataKind.Returns)
    {
        ArgumentNullException.ThrowIfNull(history);
        this.history =
            history.Count > 1
                ? history
                : throw new InputException("The history has one row, which shows no risk. Give a longer one.");
        this.horizon = (int)Require.Within(horizon, 1, LongestHorizon, "The horizon");
        this.kind = kind == DataKind.Pnl ? kind : DataKind.Returns;
    }

    /// <summary>The most threads that a fit uses; every processor by default.</summary>
    public int Threads
    {
        get;
        init => field = (int)Require.Positive(value, "The number of threads");
    } = Environment.ProcessorCount;

    /// <summary>Draws each period from the rows of the history, independently and by their probabilities.</summary>
    public ScenarioModel Bootstrap()
    {
        Sampler? weighted = history.IsSample
            ? null
            : new(
                Distribution.Of(
                    new Outcomes(
                        [.. Enumerable.Range(0, history.Count).Select(row => (double)row)],
                        history.Probabilities
                    )
                )
            );
        return Resampled(
            (random, _, rows) =>
            {
                weighted?.Fill(rows, random);
                for (int s = 0; weighted is null && s < rows.Length; s++)
                {
                    rows[s] = random.Next(history.Count);
                }
            }
        );
    }

    /// <summary>
    /// Draws runs of consecutive rows. A run wraps from the last row to the first, so that every row is equally likely.
    /// </summary>
    /// <param name="length">The rows in a run; by default the cube root of the rows of the history, rounded up.</param>
    /// <exception cref="InputException">The history has probabilities, or is shorter than a run.</exception>
    public ScenarioModel BlockBootstrap(int? length = null)
    {
        RequireSample("The block bootstrap");
        int run = (int)
            Require.Within(
                length ?? Math.Ceiling(Math.Cbrt(history.Count) - 1e-9),
                1,
                history.Count,
                "The length of a block"
            );
        return Resampled(
            (random, period, rows) =>
            {
                for (int s = 0; s < rows.Length; s++)
                {
                    rows[s] = period % run == 0 ? random.Next(history.Count) : (rows[s] + 1) % history.Count;
                }
            },
            horizon == 1
                ? "Over one period, blocks change nothing: this is the plain bootstrap."
                : $"Blocks are {MessageText.Count(run, "row")} long."
        );
    }

    /// <summary>
    /// One scenario per row, with its log returns multiplied by the square root of the horizon. Nothing is drawn.
    /// </summary>
    /// <exception cref="InputException">The history holds profits, or a loss of 100%.</exception>
    public ScenarioSet Scaled() =>
        ScenarioSet.WrapColumns(
            history.Assets,
            Logs("Scaling")
                .Columns.Select(column =>
                    Array.ConvertAll(column, value => LogReturns.ToSimple(Math.Sqrt(horizon) * value))
                ),
            history.Probabilities,
            history.Labels
        );

    /// <summary>Draws each period from the multivariate normal with the means and covariance of the history.</summary>
    public ScenarioModel Normal() => Elliptical(history.Means, history.Covariance(), null);

    /// <summary>Draws each period from the multivariate t of <see cref="StudentFit"/>.</summary>
    /// <exception cref="InputException">The history has probabilities, or cannot be fitted.</exception>
    public ScenarioModel StudentT(CancellationToken cancellationToken = default)
    {
        RequireSample("The fit of Student's t");
        var fit = StudentFit.Of(history, cancellationToken);
        return Elliptical(
            fit.Location,
            fit.Scatter,
            fit.DegreesOfFreedom,
            Invariant($"The fitted t has {fit.DegreesOfFreedom:G4} degrees of freedom")
                + fit.DegreesOfFreedom switch
                {
                    <= 2 => ", so it has no variance: "
                        + "the volatility of its scenarios will not settle as their number grows.",
                    > 0.99 * StudentFit.MostFreedom =>
                        ", the most that is tried: the history has no heavier tails than a normal.",
                    _ => ".",
                }
        );
    }

    /// <summary>
    /// Geometric Brownian motion: log returns are normal, with the means and covariance of those of the history times
    /// the horizon.
    /// </summary>
    /// <exception cref="InputException">The history holds profits, or a loss of 100%.</exception>
    public ScenarioModel GeometricBrownian()
    {
        ScenarioSet logs = Logs("Geometric Brownian motion");
        var normals = new CorrelatedNormals(logs.Covariance());
        return new ScenarioModel(history.Assets, () => normals.NewFiller()
            + (
                (_, block) =>
                {
                    for (int j = 0; j < block.Length; j++)
                    {
                        foreach (ref double value in block[j].AsSpan())
                        {
                            value = LogReturns.ToSimple(
                                (horizon * logs.Means.Values[j]) + (Math.Sqrt(horizon) * value)
                            );
                        }
                    }
                }
            ));
    }

    /// <summary>
    /// Filtered historical simulation: each asset's log returns follow its own <see cref="Garch"/> model from the
    /// variance after the last row, and each period takes the standardised shocks of all assets from one past row.
    /// </summary>
    /// <exception cref="InputException">
    /// The history holds profits, probabilities or a loss of 100%, or is too short.
    /// </exception>
    public ScenarioModel GarchFiltered(CancellationToken cancellationToken = default)
    {
        RequireSample("Filtered historical simulation");
        return FilteredHistory.Of(Logs("Filtered historical simulation"), horizon, Threads, cancellationToken);
    }

    private ScenarioSet Logs(string method) =>
        kind == DataKind.Pnl
            ? throw new InputException(
                $"{method} works on log returns, and profits in money have none. "
                    + "Give prices or returns, or use the bootstrap."
            )
            : LogReturns.Of(history);

    private void RequireSample(string method)
    {
        if (!history.IsSample)
        {
            throw new InputException(
                $"{method} needs a history, not scenarios with probabilities. "
                    + "Remove the probabilities, or use the bootstrap."
            );
        }
    }

    private ScenarioModel Resampled(Action<Random, int, double[]> chooseRows, params string[] notices) =>
        OverHorizon(notices, () =>
        {
            double[] rows = new double[DrawBlock.Size];
            return (random, period, block) =>
            {
                chooseRows(random, period, rows);
                for (int j = 0; j < block.Length; j++)
                {
                    double[] past = history.Columns[j];
                    double[] drawn = block[j];
                    for (int s = 0; s < drawn.Length; s++)
                    {
                        drawn[s] = past[(int)rows[s]];
                    }
                }
            };
        });

    private ScenarioModel Elliptical(
        AssetVector location,
        CovarianceMatrix scatter,
        double? freedom,
        params string[] notices
    )
    {
        var normals = new CorrelatedNormals(scatter);
        return OverHorizon(notices, () =>
        {
            BlockFiller fill = normals.NewFiller();
            double[] scales = new double[DrawBlock.Size];
            Array.Fill(scales, 1);
            return (random, _, block) =>
            {
                fill(random, block);

                // A t vector is a normal one divided by one √(χ²/ν) for all its assets.
                for (int s = 0; freedom is double nu && s < scales.Length; s++)
                {
                    scales[s] = 1 / Math.Sqrt(Gamma.Sample(random, nu / 2, nu / 2));
                }

                for (int j = 0; j < block.Length; j++)
                {
                    TensorPrimitives.MultiplyAdd<double>(block[j], scales, location.Values[j], block[j]);
                }
            };
        });
    }

    private ScenarioModel OverHorizon(string[] notices, Func<Action<Random, int, double[][]>> newPeriodFiller) =>
        new(history.Assets, () =>
        {
            Action<Random, int, double[][]> fill = newPeriodFiller();
            double[][] step = horizon > 1 ? DrawBlock.Create(history.Assets.Count) : [];
            return (random, block) =>
            {
                fill(random, 0, block);
                for (int period = 1; period < horizon; period++)
                {
                    fill(random, period, step);
                    for (int j = 0; j < block.Length; j++)
                    {
                        Accumulate(block[j], step[j]);
                    }
                }
            };
        }) { Kind = kind, Notices = horizon > 1 && kind != DataKind.Pnl && history.Columns.Any(column => TensorPrimitives.Min<double>(column) < -1) ? [.. notices, "The history has a loss of more than 100%. " + "Compounding stops at such a loss, since nothing is left to invest."] : notices };

    // A path that has lost everything stays where it is, or a second such loss would turn it into a gain.
    private void Accumulate(double[] total, double[] step)
    {
        for (int s = 0; s < total.Length; s++)
        {
            total[s] += kind == DataKind.Pnl ? step[s] : Math.Max(1 + total[s], 0) * step[s];
        }
    }
}
