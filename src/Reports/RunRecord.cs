namespace PortfolioOpt.Reports;

/// <summary>What is written around a result: how it was asked for, from which data, and with what notes.</summary>
/// <param name="CommandLine">
/// The command, quoted for a POSIX shell, without the flags that only say where its result goes.
/// </param>
/// <param name="Source">The data behind the result; null for a command without input.</param>
/// <param name="Settings">The settings in force, defaults included.</param>
/// <param name="Notes">Everything that the user was told, in order.</param>
internal sealed record RunRecord(
    string CommandLine,
    InputSource? Source,
    IReadOnlyList<(string Name, string Value)> Settings,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The files that were read, in order. They are listed only in a run that writes a page.</summary>
    public IReadOnlyList<FileChecksum> Files { get; init; } = [];
}

/// <summary>A file that a run read.</summary>
/// <param name="Path">As the user named it; <c>-</c> is standard input.</param>
/// <param name="Sha256">In lower-case hexadecimal; null for a pipe, or an empty file that may be one.</param>
internal sealed record FileChecksum(string Path, string? Sha256)
{
    /// <summary>As <c>sha256sum</c> writes it. A backslash at the start says that the name has escapes.</summary>
    public string Line
    {
        get
        {
            string name = Path.Replace(@"\", @"\\", StringComparison.Ordinal)
                .Replace("\n", @"\n", StringComparison.Ordinal)
                .Replace("\r", @"\r", StringComparison.Ordinal);
            return name == Path ? $"{Sha256}  {name}" : $@"\{Sha256}  {name}";
        }
    }
}
