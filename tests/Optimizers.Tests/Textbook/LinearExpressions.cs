using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Tests;

internal static class LinearExpressions
{
    public static LinearExpr Dot(this Variable[] variables, double[] coefficients) =>
        variables.Zip(coefficients, (variable, coefficient) => coefficient * variable).ToArray().Sum();
}
