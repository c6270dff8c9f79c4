namespace PortfolioOpt.Data;

/// <summary>What messages call a frequency.</summary>
internal static class FrequencyNames
{
    public static string Of(Frequency frequency) => frequency.ToString().ToLowerInvariant();
}
