namespace PortfolioOpt.Reports;

/// <summary>What is written around a result: how it was asked for, from which data, and with what notes.</summary>
/// <param name="CommandLine">The command as typed, without the flags that only say where its result goes.</param>
/// <param name="Source">The data behind the result; null for a command without input.</param>
/// <param name="Settings">The settings in force, defaults included.</param>
/// <param name="Notes">Everything that the user was told, in order.</param>
internal sealed record RunRecord(
    string CommandLine,
    InputSource? Source,
    IReadOnlyList<(string Name, string Value)> Settings,
    IReadOnlyList<string> Notes
);
