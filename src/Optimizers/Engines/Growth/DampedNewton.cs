namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// Limits Newton's steps towards the root of an S-shaped function of a positive number, where they can leap back
/// and forth for ever. The allowed ratio shrinks whenever a step turns round, and partly recovers while steps go one
/// way.
/// </summary>
internal sealed class DampedNewton
{
    // Steps and their limits are logarithms of ratios. The widest is about a factor of 10.
    private const double Widest = 2.3;
    private const double Narrowest = 0.01;

    // The limit on a step, and the most to which that limit can recover.
    private double radius = Widest;
    private double ceiling = Widest;
    private double lastStep;

    /// <summary>The number nearest to the wanted one that a step from the current one may reach.</summary>
    public double Next(double current, double wanted)
    {
        double step = wanted switch
        {
            double.NaN => 0,
            > 0 => Math.Log(wanted / current),
            _ => -Widest,
        };
        bool turnsRound = step * lastStep < 0;
        if (turnsRound)
        {
            radius = Math.Max(Math.Min(radius, Math.Abs(lastStep)) / 2, Narrowest);
            ceiling = Math.Max(0.7 * ceiling, 10 * Narrowest);
        }
        else
        {
            radius = Math.Min(1.5 * radius, ceiling);
        }

        lastStep = Math.Clamp(step, -radius, radius);
        return current * Math.Exp(lastStep);
    }
}
