namespace PortfolioOpt.Testing;

internal static class Close
{
    /// <summary>Asserts |actual - expected| ≤ relative · |expected| + absolute.</summary>
    public static void To(double expected, double actual, double relative, double absolute = 0, string context = "")
    {
        bool close = double.IsFinite(expected)
            ? Math.Abs(actual - expected) <= (relative * Math.Abs(expected)) + absolute
            : expected == actual;
        Assert.True(close, $"Expected {expected:R}, got {actual:R}. {context}");
    }
}
