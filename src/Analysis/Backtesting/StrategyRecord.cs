namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>How one strategy fared out of sample. Figures are fractions per period, after costs.</summary>
public sealed class StrategyRecord
{
    internal StrategyRecord(
        Strategy strategy,
        Account account,
        IReadOnlyList<RiskMeasure> measures,
        BenchmarkRecord? benchmark,
        WalkCalendar calendar
    )
    {
        Strategy = strategy;
        Performance = new Performance(account.Returns, calendar);
        Rebalances = [.. account.Rebalances];
        Excess = benchmark?.ExcessOf(Returns) ?? [.. Returns];
        InformationRatio = benchmark is null ? double.NaN : Performance.MeanOverDeviation(Excess);

        var outcomes = new Outcomes(Excess);
        double Realized(RiskMeasure measure) =>
            measure is Volatility && outcomes.Count < 2 ? double.NaN : measure.Evaluate(outcomes);
        RealizedRisks = [.. measures.Select(Realized)];

        Rebalance[] answered = [.. Rebalances.Where(each => each.Failure is null)];
        PredictedRisks = [.. measures.Select((_, m) => Median(answered.Select(each => each.PredictedRisks[m])))];
        PredictedMean = Median(answered.Select(each => each.PredictedMean));
    }

    /// <summary>The rule that was followed.</summary>
    public Strategy Strategy { get; }

    /// <summary>Its returns as an investor sees them, with the Sharpe ratio and the calendar years.</summary>
    public Performance Performance { get; }

    /// <summary>
    /// The mean return in excess of the benchmark over the sample standard deviation of that excess, per period. NaN
    /// without a benchmark, after ruin, and where the excess does not vary.
    /// </summary>
    public double InformationRatio { get; }

    /// <summary>
    /// The return in each row from <see cref="Backtest.FirstRow"/> on. They end early if <see cref="IsRuined"/>.
    /// </summary>
    public IReadOnlyList<double> Returns => Performance.Returns;

    /// <summary>Every rebalance, in order, also those without an answer.</summary>
    public IReadOnlyList<Rebalance> Rebalances { get; }

    /// <summary>Whether the last return lost all the capital.</summary>
    public bool IsRuined => Performance.IsRuined;

    /// <summary>What 1 has grown to after each return.</summary>
    public IReadOnlyList<double> Wealth => Performance.Wealth;

    /// <summary>The share of its highest earlier level, at least 1, that wealth has lost after each return.</summary>
    public IReadOnlyList<double> Drawdowns => Performance.Drawdowns;

    /// <summary>
    /// Each measure on the returns, in excess of any benchmark. NaN for the volatility of one return.
    /// </summary>
    public IReadOnlyList<double> RealizedRisks { get; }

    /// <summary>
    /// The median over the answered windows of each measure in sample; NaN if there is none. One infinite value would
    /// swamp a mean.
    /// </summary>
    public IReadOnlyList<double> PredictedRisks { get; }

    /// <summary>
    /// The median over the answered windows of the expected return before costs; NaN if there is none.
    /// </summary>
    public double PredictedMean { get; }

    /// <summary>The mean return.</summary>
    public double Mean => Performance.Mean;

    /// <summary>The steady return per period that gives the same final wealth.</summary>
    public double Growth => GrowthOver(1);

    /// <summary>The largest of <see cref="Drawdowns"/>.</summary>
    public double MaxDrawdown => Performance.MaxDrawdown;

    /// <summary>
    /// The mean turnover per rebalance, without purchases from nothing but cash; 0 if there is no other.
    /// </summary>
    public double MeanTurnover =>
        Rebalances.Where(each => !each.IsFromCash).Select(each => each.Turnover).DefaultIfEmpty().Average();

    /// <summary>The mean number of assets held after a rebalance.</summary>
    public double MeanHoldings => Rebalances.Average(each => each.Weights.Count(weight => weight.Value != 0));

    /// <summary>The number of windows without an answer.</summary>
    public int UnansweredWindows => Rebalances.Count(each => each.Failure is not null);

    /// <summary>The returns less those of any benchmark.</summary>
    internal double[] Excess { get; }

    /// <summary><see cref="Growth"/> compounded over some periods, such as those of a year.</summary>
    public double GrowthOver(int periods) => Performance.GrowthOver(periods);

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
