namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// What a series of returns made of a capital of 1, for a strategy and a benchmark alike. Figures are fractions per
/// period. Immutable.
/// </summary>
public sealed class Performance
{
    internal Performance(IEnumerable<double> returns, WalkCalendar calendar)
    {
        double[] all = [.. returns];
        int ruin = Array.FindIndex(all, periodReturn => periodReturn <= -1);
        IsRuined = ruin >= 0;
        Returns = [.. all.Take(IsRuined ? ruin + 1 : all.Length)];
        Wealth = [.. Compounded(Returns)];
        Drawdowns = [.. DrawdownsOf(Wealth)];
        Years = [.. calendar.YearsOf(Returns)];
    }

    /// <summary>
    /// The return in each row from <see cref="Backtest.FirstRow"/> on. They end early if <see cref="IsRuined"/>.
    /// </summary>
    public IReadOnlyList<double> Returns { get; }

    /// <summary>Whether the last return lost all the capital.</summary>
    public bool IsRuined { get; }

    /// <summary>What 1 has grown to after each return.</summary>
    public IReadOnlyList<double> Wealth { get; }

    /// <summary>The share of its highest earlier level, at least 1, that wealth has lost after each return.</summary>
    public IReadOnlyList<double> Drawdowns { get; }

    /// <summary>
    /// The calendar years in order, up to that of any ruin. Empty unless the labels of the history are dates in order,
    /// written like 2020-01-31.
    /// </summary>
    public IReadOnlyList<CalendarYear> Years { get; }

    /// <summary>The mean return.</summary>
    public double Mean => Returns.Average();

    /// <summary>The largest of <see cref="Drawdowns"/>.</summary>
    public double MaxDrawdown => Drawdowns.Max();

    /// <summary>The steady return over some periods, such as a year's, that gives the same final wealth.</summary>
    public double GrowthOver(int periods) => Math.Pow(Wealth[^1], (double)periods / Wealth.Count) - 1;

    /// <summary>
    /// (mean - risk-free rate) / the sample standard deviation of the returns, per period. Multiply by the square root
    /// of the periods in a year for the annual figure. NaN after ruin, and for returns that do not vary.
    /// </summary>
    /// <param name="riskFree">The risk-free rate per period.</param>
    public double SharpeRatio(double riskFree) => MeanOverDeviation([.. Returns.Select(each => each - riskFree)]);

    /// <summary>
    /// The mean of these returns' excess over something, per unit of its sample standard deviation. A ruined strategy
    /// has none, since a high mean before the end could make it look good.
    /// </summary>
    internal double MeanOverDeviation(double[] excess)
    {
        if (IsRuined || excess.Length < 2)
        {
            return double.NaN;
        }

        double deviation = new Volatility().Evaluate(new Outcomes(excess));
        double noise = Rounding.Tie * Math.Max(Rounding.Largest([.. Returns]), Rounding.Largest(excess));
        return deviation > noise ? excess.Average() / deviation : double.NaN;
    }

    private static IEnumerable<double> Compounded(IEnumerable<double> returns)
    {
        double wealth = 1;
        foreach (double periodReturn in returns)
        {
            wealth *= Math.Max(1 + periodReturn, 0);
            yield return wealth;
        }
    }

    private static IEnumerable<double> DrawdownsOf(IEnumerable<double> levels)
    {
        double peak = 1;
        foreach (double wealth in levels)
        {
            peak = Math.Max(peak, wealth);
            yield return 1 - (wealth / peak);
        }
    }
}
