namespace PortfolioOpt.Data;

/// <summary>What messages call a frequency.</summary>
internal static class FrequencyNames
{
    public static string Of(Frequency frequency) => frequency.ToString().ToLowerInvariant();

    /// <summary>The period itself: "week" for weekly.</summary>
    public static string PeriodOf(Frequency frequency) => frequency == Frequency.Daily ? "day" : Of(frequency)[..^2];
}
