using PortfolioOpt.Analysis;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>
/// A finished backtest under the names that the user typed. Its records are the objectives', then the yardsticks'.
/// </summary>
internal sealed record NamedBacktest(Backtest Test, IReadOnlyList<NamedMeasure> Measures, int Seed)
{
    /// <summary>The risk-free rate per period, for Sharpe ratios.</summary>
    public double RiskFree { get; init; }

    public IEnumerable<StrategyRecord> Objectives => Test.Records.Take(Measures.Count);

    public IEnumerable<StrategyRecord> Yardsticks => Test.Records.Skip(Measures.Count);

    /// <summary>The number of returns out of sample.</summary>
    public int RowsHeld => Test.History.Count - Test.FirstRow;

    /// <summary>The name of a strategy in JSON and CSV.</summary>
    public string KeyOf(StrategyRecord record)
    {
        int index = IndexOf(record);
        if (index < Measures.Count)
        {
            return Measures[index].Key;
        }

        return record.Strategy == Strategy.EqualWeights ? "equal-weights" : "inverse-volatility";
    }

    /// <summary>A strategy's realised risks.</summary>
    public RiskScores ScoresOf(StrategyRecord record) =>
        RiskScores.Of(new Outcomes(record.Excess), Measures, record.RealizedRisks);

    public int IndexOf(StrategyRecord record) => Test.Records.TakeWhile(each => each != record).Count();

    /// <summary>The label of a return, counted from the first one held.</summary>
    public string LabelOf(int held) => Test.History.LabelOf(Test.FirstRow + held);
}
