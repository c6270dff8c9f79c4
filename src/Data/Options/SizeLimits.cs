namespace PortfolioOpt.Data;

/// <summary>Sizes well above real use, past which input is refused before it can exhaust the machine.</summary>
internal sealed record SizeLimits
{
    // A cell is held up to three times on its way from the file to the scenarios.
    private const int BytesPerCell = 3 * sizeof(double);

    public static SizeLimits Default { get; } = new();

    public int Assets { get; init; } = 20_000;

    public int Columns { get; init; } = 200_000;

    public int Lines { get; init; } = 50_000_000;

    public int LineBytes { get; init; } = 8 << 20;

    public long Cells { get; init; } =
        Math.Min(1_000_000_000, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerCell);

    /// <summary>The most that is taken from a pipe or unpacked from an archive.</summary>
    public long StreamBytes { get; init; } = 8L << 30;

    /// <summary>The most that a workbook may unpack to.</summary>
    public long WorkbookBytes { get; init; } = 1L << 30;

    /// <summary>
    /// Up to this size anything may be unpacked; past it, only <see cref="PackingRatio"/> times the packed size.
    /// </summary>
    public long FreelyUnpackedBytes { get; init; } = 256 << 20;

    public int PackingRatio { get; init; } = 100;

    /// <summary>The most that may be unpacked from a file of this size.</summary>
    public long UnpackedBytes(long packed) =>
        Math.Min(StreamBytes, Math.Max(FreelyUnpackedBytes, packed * PackingRatio));
}
