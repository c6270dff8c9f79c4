using System.Text.Json;

namespace PortfolioOpt.Reports.Formats;

/// <summary>How a member of an enum is written in flags and in output: <c>log-returns</c>.</summary>
internal static class EnumName
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
