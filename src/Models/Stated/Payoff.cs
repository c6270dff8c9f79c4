namespace PortfolioOpt.Models.Stated;

/// <summary>An asset of a <see cref="StatedModel"/> whose return is a function of an earlier asset's return.</summary>
/// <param name="Underlying">The position of the earlier asset in the model.</param>
/// <param name="Of">The return, given that of the underlying.</param>
internal sealed record Payoff(int Underlying, Func<double, double> Of)
{
    /// <summary>An option held to expiry. Strike and premium are fractions of the underlying's price today.</summary>
    public static Payoff Option(int underlying, bool isCall, double strike, double premium)
    {
        double side = isCall ? 1 : -1;
        return new(underlying, x => (Math.Max(side * (1 - strike + x), 0) / premium) - 1);
    }

    /// <summary>A note that earns a share of the return above a threshold, and never less than its floor.</summary>
    public static Payoff Protected(int underlying, double participation, double threshold, double floor) =>
        new(underlying, x => Math.Max(participation * (x - threshold), floor));
}
