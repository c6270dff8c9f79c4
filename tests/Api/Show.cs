namespace Consumer;

/// <summary>Prints what the libraries give, for .ci/api to compare between releases.</summary>
internal static class Show
{
    public static void Print(string label, params object?[] values) =>
        Console.WriteLine($"{label}: {string.Join(", ", values.Select(Text))}");

    // The last digits of a figure may change between releases. Adding 0 turns -0 into 0.
    private static string? Text(object? value) =>
        value is double number ? $"{Math.Round(number, 9) + 0:G5}" : value?.ToString();
}
