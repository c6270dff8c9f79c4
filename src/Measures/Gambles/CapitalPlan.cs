namespace PortfolioOpt.Measures.Gambles;

/// <summary>The settings of the figures in money.</summary>
internal sealed record CapitalPlan(double Amount, int Horizon, TailMeasure ValueAtRisk, int[] Windows)
{
    /// <summary>The figures of each window, the shortest first, and last those of all rows.</summary>
    public CapitalWindow[] Measure(Outcomes returns) =>
        [
            .. Windows
                .Where(rows => rows < returns.Count)
                .Select(rows => new Outcomes(returns.Values[^rows..]))
                .Append(returns)
                .Select(window => new CapitalWindow(
                    window.Count,
                    window.Mean,
                    CapitalRisk.Of(window, Amount, Horizon, ValueAtRisk)
                )),
        ];
}

/// <summary>The figures in money from the last rows of a history.</summary>
internal sealed record CapitalWindow(int Rows, double Mean, CapitalRisk Risk);
