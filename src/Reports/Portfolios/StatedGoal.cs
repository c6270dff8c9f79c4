using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>A goal as the user stated it.</summary>
/// <param name="Goal">The goal.</param>
/// <param name="Key">Its flag without the dashes.</param>
/// <param name="Parameter">The largest risk, the risk-free rate or the aversion.</param>
/// <param name="Heading">The goal in words.</param>
/// <param name="ValueColumn">Makes the column of its values; null where the mean is the value.</param>
internal sealed record StatedGoal(
    Goal Goal,
    string Key,
    double Parameter,
    string Heading,
    Func<IEnumerable<double>, Column>? ValueColumn
);
