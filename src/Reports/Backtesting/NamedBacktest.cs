using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>
/// A finished backtest under the names that the user typed. Its records are the objectives', then the yardsticks'.
/// </summary>
internal sealed record NamedBacktest(Backtest Test, IReadOnlyList<NamedMeasure> Measures, int Seed)
{
    public string KeyOf(StrategyRecord record) =>
        IndexOf(record) < Measures.Count ? Measures[IndexOf(record)].Key
        : record.Strategy == Strategy.EqualWeights ? "equal-weights"
        : "inverse-volatility";

    public int IndexOf(StrategyRecord record) => Test.Records.TakeWhile(each => each != record).Count();

    /// <summary>The label of a return, counted from the first one held.</summary>
    public string LabelOf(int held) => Test.History.LabelOf(Test.FirstRow + held);
}
