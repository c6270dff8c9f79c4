using System.Numerics.Tensors;
using PortfolioOpt.Measures;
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
        if (history.Count <= 1)
        {
            throw new InputException("The history has one row, which shows no risk. Give a longer one.");
        }

        this.history = history;
        this.horizon = (int)Require.Within(horizon, 1, LongestHorizon, "The horizon");
        this.kind = kind == DataKind.Pnl ? kind : DataKind.Returns;
    }

    /// <summary>The most threads that a fit uses; every processor by default.</summary>
    public int Threads
    {
        get;
        init => field = Require.Threads(value);
    } = Environment.ProcessorCount;

    /// <summary>Draws each period from the rows of the history, independently and by their probabilities.</summary>
    public ScenarioModel Bootstrap()
    {
        RowChooser chooseRows = history.IsSample
            ? PeriodFillers.EquallyLikelyRows(history.Count)
            : PeriodFillers.WeightedRows(history.Probabilities);
        return OverHorizon(() => PeriodFillers.Resampled(history, chooseRows));
    }

    /// <summary>
    /// Draws runs of consecutive rows. A run wraps from the last row to the first, so that every row is equally likely.
    /// </summary>
    /// <param name="length">The rows in a run; by default the cube root of the rows of the history, rounded up.</param>
    /// <exception cref="InputException">The history has probabilities, or is shorter than a run.</exception>
    public ScenarioModel BlockBootstrap(int? length = null)
    {
        RequireSample("The block bootstrap");

        // The small step down keeps a perfect cube from being rounded up.
        double wanted = length ?? Math.Ceiling(Math.Cbrt(history.Count) - 1e-9);
        int run = (int)Require.Within(wanted, 1, history.Count, "The length of a block");
        string notice =
            horizon == 1
                ? "Over one period, blocks change nothing: this is the plain bootstrap."
                : $"Blocks are {MessageText.Count(run, "row")} long.";
        RowChooser chooseRows = PeriodFillers.ConsecutiveRows(history.Count, run);
        return OverHorizon(() => PeriodFillers.Resampled(history, chooseRows), notice);
    }

    /// <summary>
    /// One scenario per row, with its log returns multiplied by the square root of the horizon. Nothing is drawn.
    /// </summary>
    /// <exception cref="InputException">The history holds profits, or a loss of 100%.</exception>
    public ScenarioSet Scaled()
    {
        double[] Scale(double[] logs) => Array.ConvertAll(logs, log => LogReturns.ToSimple(Math.Sqrt(horizon) * log));
        IEnumerable<double[]> columns = LogReturnsFor("Scaling").Columns.Select(Scale);
        return ScenarioSet.WrapColumns(history.Assets, columns, history.Probabilities, history.Labels);
    }

    /// <summary>Draws each period from the multivariate normal with the means and covariance of the history.</summary>
    public ScenarioModel Normal() => Elliptical(history.Means, history.Covariance(), freedom: null);

    /// <summary>Draws each period from the multivariate t of <see cref="StudentFit"/>.</summary>
    /// <exception cref="InputException">The history has probabilities, or cannot be fitted.</exception>
    public ScenarioModel StudentT(CancellationToken cancellationToken = default)
    {
        RequireSample("The fit of Student's t");
        var fit = StudentFit.Of(history, cancellationToken);
        string ending = fit.DegreesOfFreedom switch
        {
            <= 2 => ", so it has no variance: the volatility of its scenarios will not settle as their number grows.",
            > 0.99 * StudentFit.MostFreedom =>
                ", the most that is tried: the history has no heavier tails than a normal.",
            _ => ".",
        };
        string notice = Invariant($"The fitted t has {fit.DegreesOfFreedom:G4} degrees of freedom{ending}");
        return Elliptical(fit.Location, fit.Scatter, fit.DegreesOfFreedom, notice);
    }

    /// <summary>
    /// Geometric Brownian motion: log returns are normal, with the means and covariance of those of the history times
    /// the horizon.
    /// </summary>
    /// <exception cref="InputException">The history holds profits, or a loss of 100%.</exception>
    public ScenarioModel GeometricBrownian()
    {
        ScenarioSet logs = LogReturnsFor("Geometric Brownian motion");
        var normals = new CorrelatedNormals(logs.Covariance());
        return new ScenarioModel(history.Assets, () => NewBrownianFiller(normals, logs));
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
        ScenarioSet logs = LogReturnsFor("Filtered historical simulation");
        return FilteredHistory.Of(logs, horizon, Threads, cancellationToken);
    }

    private ScenarioSet LogReturnsFor(string method)
    {
        if (kind == DataKind.Pnl)
        {
            throw new InputException(
                $"{method} works on log returns, and profits in money have none. "
                    + "Give prices or returns, or use the bootstrap."
            );
        }

        return LogReturns.Of(history);
    }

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

    private BlockFiller NewBrownianFiller(CorrelatedNormals normals, ScenarioSet logs)
    {
        BlockFiller fillShocks = normals.NewFiller();
        double rootOfHorizon = Math.Sqrt(horizon);
        return (random, block) =>
        {
            fillShocks(random, block);
            for (int j = 0; j < block.Length; j++)
            {
                double drift = horizon * logs.Means.Values[j];
                foreach (ref double value in block[j].AsSpan())
                {
                    value = LogReturns.ToSimple(drift + (rootOfHorizon * value));
                }
            }
        };
    }

    private ScenarioModel Elliptical(
        AssetVector location,
        CovarianceMatrix scatter,
        double? freedom,
        params string[] notices
    )
    {
        var normals = new CorrelatedNormals(scatter);
        return OverHorizon(() => PeriodFillers.Elliptical(location, normals, freedom), notices);
    }

    // The model that draws each period of the horizon in turn, and compounds or sums them.
    private ScenarioModel OverHorizon(Func<PeriodFiller> newPeriodFiller, params string[] notices)
    {
        bool compounds = horizon > 1 && kind != DataKind.Pnl;
        if (compounds && history.Columns.Any(column => TensorPrimitives.Min<double>(column) < -1))
        {
            const string Ruin =
                "The history has a loss of more than 100%. "
                + "Compounding stops at such a loss, since nothing is left to invest.";
            notices = [.. notices, Ruin];
        }

        return new(history.Assets, () => NewHorizonFiller(newPeriodFiller())) { Kind = kind, Notices = notices };
    }

    private BlockFiller NewHorizonFiller(PeriodFiller fillPeriod)
    {
        double[][] step = horizon > 1 ? DrawBlock.Create(history.Assets.Count) : [];
        return (random, block) =>
        {
            fillPeriod(random, 0, block);
            for (int period = 1; period < horizon; period++)
            {
                fillPeriod(random, period, step);
                for (int j = 0; j < block.Length; j++)
                {
                    Accumulate(block[j], step[j]);
                }
            }
        };
    }

    // A path that has lost everything stays where it is, or a second such loss would turn it into a gain.
    private void Accumulate(double[] total, double[] step)
    {
        for (int s = 0; s < total.Length; s++)
        {
            total[s] += kind == DataKind.Pnl ? step[s] : Math.Max(1 + total[s], 0) * step[s];
        }
    }
}
