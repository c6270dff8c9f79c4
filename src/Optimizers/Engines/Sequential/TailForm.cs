namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>The sum <c>Weight · E max(0, loss - level)</c>, plus the level where that is the threshold z.</summary>
/// <param name="Weight">Infinite where no loss may pass the level.</param>
/// <param name="HasThreshold">Whether the level is z, which is minimised too.</param>
internal readonly record struct TailForm(double Weight, bool HasThreshold)
{
    /// <summary>The level, where it is not z.</summary>
    public double Level { get; init; }

    /// <summary>Whether losses count from the portfolio's mean and not from 0.</summary>
    public bool IsFromMean { get; init; }

    /// <summary>The worst loss as an objective, or below a cap.</summary>
    public static TailForm WorstLoss(double? cap) =>
        new(double.PositiveInfinity, HasThreshold: cap is null) { Level = cap ?? 0 };
}
