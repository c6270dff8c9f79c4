namespace PortfolioOpt.Stress;

internal static class RandomChoices
{
    public static bool OneIn(this Random random, int count) => random.Next(count) == 0;

    /// <summary>One of the choices. A choice that is listed twice is twice as likely.</summary>
    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
