using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Checks of a user's numbers. Each returns the number, or throws with a sentence that starts with its name.
/// </summary>
internal static class Require
{
    public static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw Refusal(value, name, "a finite number");

    public static double Positive(double value, string name) =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(value, name, "a number above 0");

    public static double NotNegative(double value, string name) =>
        value >= 0 && double.IsFinite(value) ? value : throw Refusal(value, name, "a number of 0 or more");

    public static double Within(double value, double least, double most, string name) =>
        value >= least && value <= most
            ? value
            : throw Refusal(value, name, Invariant($"a number from {least} to {most}"));

    public static int Threads(int count) => (int)Positive(count, "The number of threads");

    private static InputException Refusal(double value, string name, string wanted) =>
        new(Invariant($"{name} is {value}. Give {wanted}."));
}
