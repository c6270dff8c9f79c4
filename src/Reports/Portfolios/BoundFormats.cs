using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>
/// The lower bound as people see it. One far below the risk, as that of a VaR search mostly is, tells them nothing and
/// is left out. CSV and JSON hold every bound.
/// </summary>
internal static class BoundFormats
{
    // The widest gap that is shown, as a share of the size of the risk.
    private const double WidestGap = 0.5;

    /// <summary>The bound, where it proves the portfolio or comes near its risk; otherwise null.</summary>
    public static double? Telling(Portfolio portfolio)
    {
        bool isNear = portfolio.Risk - portfolio.LowerBound <= WidestGap * Math.Abs(portfolio.Risk);
        return portfolio.Status == SolveStatus.Optimal || isNear ? portfolio.LowerBound : null;
    }

    /// <summary>
    /// A column of bounds, if an unproven portfolio has one to show. Otherwise the status says all that is known.
    /// </summary>
    /// <param name="units">The unit of the risks.</param>
    /// <param name="rows">The portfolio of each row; null for one that no optimizer found.</param>
    public static IEnumerable<Column> Columns(Units units, IReadOnlyList<Portfolio?> rows)
    {
        if (!rows.Any(row => row is { Status: SolveStatus.Feasible } && Telling(row) is not null))
        {
            return [];
        }

        double[] bounds = [.. rows.Select(row => row is null ? double.NaN : Telling(row) ?? double.NaN)];
        IEnumerable<string> cells = bounds.Zip(units.Format(bounds), (bound, text) => double.IsNaN(bound) ? "-" : text);
        return [Column.Figures("Lower bound", cells)];
    }
}
