namespace PortfolioOpt.Testing;

/// <summary>Assertions that the tests of the models and of the readers share.</summary>
internal static class Checks
{
    /// <summary>Asserts that two lists of numbers differ by rounding at most.</summary>
    public static void Same(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            Close.To(expected[i], actual[i], 1e-12, 1e-15);
        }
    }

    public static void Mentions(string text, params string[] words) =>
        Assert.All(words, word =>
            Assert.True(text.Contains(word, StringComparison.Ordinal), $"'{word}' is not in: {text}")
        );

    public static void Refused(Func<object> act, params string[] words) =>
        Mentions(Assert.Throws<InputException>(act).Message, words);
}
