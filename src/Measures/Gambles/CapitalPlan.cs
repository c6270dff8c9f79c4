namespace PortfolioOpt.Measures.Gambles;

/// <summary>Which risks to give in money, for a sum that is held in one position.</summary>
/// <param name="Amount">The sum.</param>
/// <param name="Horizon">The periods that VaR looks ahead.</param>
/// <param name="ValueAtRisk">The VaR, with its tail probability and quantile.</param>
/// <param name="Windows">The lengths of the windows, rising. Each window is the last rows of the history.</param>
internal sealed record CapitalPlan(double Amount, int Horizon, TailMeasure ValueAtRisk, int[] Windows)
{
    /// <summary>The figures of each window, the shortest first, and last those of all rows.</summary>
    public CapitalWindow[] Measure(Outcomes returns)
    {
        IEnumerable<Outcomes> shorter = Windows
            .Where(rows => rows < returns.Count)
            .Select(rows => new Outcomes(returns.Values[^rows..]));
        return [.. shorter.Append(returns).Select(MeasureWindow)];
    }

    private CapitalWindow MeasureWindow(Outcomes window) =>
        new(window.Count, window.Mean, CapitalRisk.Of(window, Amount, Horizon, ValueAtRisk));
}

/// <summary>The figures in money from the last rows of a history.</summary>
internal sealed record CapitalWindow(int Rows, double Mean, CapitalRisk Risk);
