namespace PortfolioOpt.Analysis.Forecasts;

/// <summary>
/// One method's rolling forecasts of the next row's risk, and how good they were. A lower score is better.
/// </summary>
public sealed class ForecastCheck
{
    private ForecastCheck(ForecastMethod method, RiskForecast[] forecasts, ForecastOptions options)
    {
        Method = method;
        Forecasts = forecasts;
        Coverage = new Coverage(Array.ConvertAll(forecasts, each => each.IsException), options.Alpha);
        ValueAtRiskScore = forecasts.Average(each =>
            ConsistentScores.OfValueAtRisk(each.ValueAtRisk, each.Return, options.Alpha)
        );
        ExpectileScore = forecasts.Average(each =>
            ConsistentScores.OfExpectile(each.Expectile, each.Return, options.Tau)
        );
        JointScore = forecasts.Average(each =>
            ConsistentScores.OfExpectedShortfall(each.ValueAtRisk, each.ExpectedShortfall, each.Return, options.Alpha)
        );
    }

    /// <summary>The method.</summary>
    public ForecastMethod Method { get; }

    /// <summary>A forecast for each row after the first window.</summary>
    public IReadOnlyList<RiskForecast> Forecasts { get; }

    /// <summary>The exceptions to the VaR, and their tests.</summary>
    public Coverage Coverage { get; }

    /// <summary>The mean of <see cref="ConsistentScores.OfValueAtRisk"/>.</summary>
    public double ValueAtRiskScore { get; }

    /// <summary>The mean of <see cref="ConsistentScores.OfExpectile"/>.</summary>
    public double ExpectileScore { get; }

    /// <summary>
    /// The mean of <see cref="ConsistentScores.OfExpectedShortfall"/>; NaN if a forecast of ES is not positive.
    /// </summary>
    public double JointScore { get; }

    /// <summary>Forecasts each row from the window before it.</summary>
    /// <param name="returns">The returns of a portfolio or a strategy, oldest first.</param>
    /// <param name="method">How to forecast.</param>
    /// <param name="options">The window and the levels; the defaults if null.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">
    /// There are too few returns, they have probabilities, or a setting is out of range.
    /// </exception>
    public static ForecastCheck Run(
        Outcomes returns,
        ForecastMethod method,
        ForecastOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(returns);
        options ??= new();
        int window = options.Window;
        Check(returns, options);
        RiskMeasure[] measures =
        [
            new ValueAtRisk(options.Alpha),
            new ExpectedShortfall(options.Alpha),
            new Expectile(options.Tau),
        ];
        double[] ofStandardNormal = Array.ConvertAll(measures, measure => measure.Evaluate(Distribution.Normal(0, 1)));
        double[] OfNormal(double mean, double deviation) =>
            Array.ConvertAll(ofStandardNormal, risk => (risk * deviation) - mean);
        RiskForecast Forecast(int row)
        {
            var past = new Outcomes(returns.Values[(row - window)..row]);
            double[] risks = method switch
            {
                ForecastMethod.Historical => Array.ConvertAll(measures, measure => measure.Evaluate(past)),
                ForecastMethod.Normal => OfNormal(past.Mean, new Volatility().Evaluate(past)),
                ForecastMethod.Exponential => OfNormal(0, WeightedDeviation(past.Values, options.Decay)),
                _ => throw new ArgumentOutOfRangeException(nameof(method)),
            };
            return new(row, returns.Values[row], risks[0], risks[1], risks[2]);
        }

        int rows = returns.Count - window;
        RiskForecast[] forecasts = Jobs.Map(rows, i => Forecast(window + i), options.Threads, null, cancellationToken);
        return new(method, forecasts, options);
    }

    private static void Check(Outcomes returns, ForecastOptions options)
    {
        int window = options.Window;
        if (!returns.IsSample)
        {
            throw new InputException(
                "Scenarios with probabilities have no order in time. Give a history without a probability column."
            );
        }

        if (window < 2)
        {
            throw new InputException(Invariant($"The window is {window}. Give 2 rows or more."));
        }

        if (options.Decay is not (> 0 and < 1))
        {
            throw new InputException(
                Invariant($"The decay is {options.Decay}. Give a number between 0 and 1, such as 0.94.")
            );
        }

        if (returns.Count <= window)
        {
            throw new InputException(
                Invariant($"Forecasts from a window of {window} rows need at least {window + 1L} returns, ")
                    + Invariant($"and there are {returns.Count}. Give a shorter window or a longer history.")
            );
        }
    }

    private static double WeightedDeviation(ReadOnlySpan<double> past, double decay)
    {
        double squares = 0;
        double weight = 0;
        foreach (double move in past)
        {
            squares = (decay * squares) + (move * move);
            weight = (decay * weight) + 1;
        }

        return Math.Sqrt(squares / weight);
    }
}
