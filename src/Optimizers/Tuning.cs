namespace PortfolioOpt.Optimizers;

internal static class Tuning
{
    public static double A = Env("A", 0.5), B = Env("B", 1.3), C = Env("C", 1.5), D = Env("D", 0.02);
    public static double E = Env("E", 0.3), F = Env("F", 1), G = Env("G", 0.3), H = Env("H", 150000), I = Env("I", 0);
    public static long Steps;

    private static double Env(string name, double value) => Environment.GetEnvironmentVariable("T" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
