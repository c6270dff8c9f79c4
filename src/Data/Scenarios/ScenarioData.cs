using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Scenarios read from files, with an account of how they were read. Show users the summary and the notices.
/// </summary>
public sealed class ScenarioData
{
    internal ScenarioData(ScenarioSet scenarios) => Scenarios = scenarios;

    /// <summary>
    /// Simple returns as fractions, or profits, oldest first. Labels are ISO dates, or the file's own row labels.
    /// </summary>
    public ScenarioSet Scenarios { get; }

    /// <summary>What the numbers in the files were taken to be.</summary>
    public DataKind Kind { get; internal init; }

    /// <summary>The length of a scenario's period; null where there are no dates, or they keep no usual step.</summary>
    public Frequency? Frequency { get; internal init; }

    /// <summary>The number of scenario periods in a year; null where the dates do not tell.</summary>
    public int? PeriodsPerYear { get; internal init; }

    /// <summary>One line that says what was read and what was assumed.</summary>
    public string Summary { get; internal init; } = "";

    /// <summary>Everything that was left out or filled in, then every warning of suspect data.</summary>
    public IReadOnlyList<string> Notices { get; internal init; } = [];

    /// <summary>Those of the <see cref="Notices"/> that warn of suspect data.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>How each file was read.</summary>
    public IReadOnlyList<SourceDescription> Sources { get; internal init; } = [];

    /// <summary>The history of each selected asset, also of those that were left out.</summary>
    public IReadOnlyList<AssetCoverage> Coverage { get; internal init; } = [];

    /// <summary>
    /// The date or label of the first row used, which for prices comes before the first scenario; null where rows have
    /// none.
    /// </summary>
    public string? First { get; internal init; }

    /// <summary>The date or label of the last row used; null where rows have none.</summary>
    public string? Last { get; internal init; }

    /// <summary>The price of each asset in the last row used; null unless the input is prices.</summary>
    public AssetVector? LastPrices { get; internal init; }

    /// <summary>Whether a title in the input says that it is synthetic, as in the bundled sample.</summary>
    public bool IsSynthetic { get; internal init; }
}
