using static System.FormattableString;

namespace PortfolioOpt.Measures.Gambles;

/// <summary>What it costs to play a gamble once: the outcome X becomes X - proportional |X| - fixed.</summary>
public sealed record TradingCosts
{
    /// <summary>Creates the costs.</summary>
    /// <param name="fixedCost">
    /// An amount paid whatever happens, in the unit of the gamble. For returns, a fee as a share of the sum invested.
    /// </param>
    /// <param name="proportional">A share of the size of each gain or loss, from 0 to below 1.</param>
    /// <exception cref="InputException">A cost is out of range.</exception>
    public TradingCosts(double fixedCost = 0, double proportional = 0)
    {
        Fixed = Require.NotNegative(fixedCost, "The fixed cost");
        Proportional = proportional is >= 0 and < 1
            ? proportional
            : throw new InputException(
                Invariant(
                    $"The proportional cost is {proportional}. Give a share from 0 to below 1, such as 0.01 for 1%."
                )
            );
    }

    /// <summary>The amount paid whatever happens.</summary>
    public double Fixed { get; }

    /// <summary>The share of the size of each gain or loss that is paid.</summary>
    public double Proportional { get; }

    /// <summary>The gamble after costs.</summary>
    public Distribution ApplyTo(Distribution gamble)
    {
        ArgumentNullException.ThrowIfNull(gamble);
        Distribution net = Proportional == 0 ? gamble : gamble.TimesBySign(1 - Proportional, 1 + Proportional);
        return net.Plus(-Fixed);
    }
}
