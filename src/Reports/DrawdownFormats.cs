using System.Text.Json;
using PortfolioOpt.Analysis;

namespace PortfolioOpt.Reports;

/// <summary>
/// Puts the drawdown of compounded wealth beside each drawdown of summed returns, in each format. Money is rightly
/// summed, and gets nothing.
/// </summary>
internal sealed class DrawdownFormats(IReadOnlyList<NamedMeasure> measures, Units units)
{
    private const int MostNamed = 4;

    // The positions of the measures that have a compounded figure.
    private IEnumerable<int> Positions => Enumerable.Range(0, measures.Count).Where(HasCompounded);

    public bool HasCompounded(int measure) => !units.IsMoney && measures[measure].Measure.IsSummedDrawdown();

    public string CompoundedTitle(int measure) => $"{measures[measure].Measure.Title} (compounded)";

    /// <summary>A column per measure, with one of compounded figures after each drawdown.</summary>
    /// <param name="columnOf">The column of a measure, given with its position.</param>
    /// <param name="rows">The scores of the table's rows.</param>
    public IEnumerable<Column> Beside(Func<NamedMeasure, int, Column> columnOf, IEnumerable<RiskScores> rows)
    {
        foreach ((int m, NamedMeasure measure) in measures.Index())
        {
            yield return columnOf(measure, m);
            if (HasCompounded(m))
            {
                yield return units.Column(CompoundedTitle(m), rows.Select(row => row.Compounded[m]));
            }
        }
    }

    /// <summary>For each drawdown measure, what it means and the figures of the rows with the deepest.</summary>
    public IEnumerable<string> Sentences(IReadOnlyList<(string Name, RiskScores Scores)> rows)
    {
        foreach (int m in Positions)
        {
            string Figures((string Name, RiskScores Scores) row) =>
                $"{units.Format(row.Scores.Compounded[m])} for {row.Name} "
                + $"(summed: {units.Format(row.Scores.Values[m])})";

            var deepest = rows.Where(row => double.IsFinite(row.Scores.Values[m]))
                .OrderByDescending(row => row.Scores.Values[m])
                .Take(MostNamed);
            string figures = string.Join(", ", deepest.Select(Figures));
            string others = rows.Count > MostNamed ? ", among others" : "";
            if (figures.Length > 0)
            {
                yield return $"{measures[m].Measure.Title} is of summed returns, so it can pass 100%. "
                    + $"For compounded wealth it is {figures}{others}.";
            }
        }
    }

    /// <summary>Writes the compounded figures, if there are any, into an open object.</summary>
    public void WriteJson(Utf8JsonWriter json, RiskScores scores)
    {
        if (Positions.Any())
        {
            IEnumerable<double> figures = Positions.Select(m => scores.Compounded[m]);
            json.WriteFigures("compounded", Positions.Select(m => measures[m]), figures);
        }
    }
}
