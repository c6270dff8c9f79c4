namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// Limits Newton's steps towards the root of an S-shaped function of a positive number, where they can leap back
/// and forth for ever. The allowed ratio shrinks whenever a step turns round, and partly recovers while steps go one
/// way.
/// </summary>
internal sealed class DampedNewton
{
    // Logarithms of ratios.
    private const double Widest = 2.3;
    private const double Narrowest = 0.01;

    private double radius = Widest;
    private double ceiling = Widest;
    private double last;

    public double Next(double current, double wanted)
    {
        double step =
            double.IsNaN(wanted) ? 0
            : wanted > 0 ? Math.Log(wanted / current)
            : -Widest;
        (radius, ceiling) =
            step * last < 0
                ? (Math.Max(Math.Min(radius, Math.Abs(last)) / 2, Narrowest), Math.Max(0.7 * ceiling, 10 * Narrowest))
                : (Math.Min(1.5 * radius, ceiling), ceiling);
        last = Math.Clamp(step, -radius, radius);
        return current * Math.Exp(last);
    }
}
