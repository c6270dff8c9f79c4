namespace PortfolioOpt.Data;

/// <summary>A column of values, and the asset that they belong to.</summary>
internal sealed record ValueColumn(int Index, string Name, string? Field = null);

/// <summary>Columns of values that share a column of dates or labels. The key is -1 where there is none.</summary>
internal sealed record Block(int Key, ValueColumn[] Columns);

/// <summary>Where things are in a table.</summary>
/// <param name="Description">The layout in words.</param>
/// <param name="Header">The row of headings. Its line is 0 where the table has none.</param>
/// <param name="Blocks">One block, unless each asset has its own dates.</param>
/// <param name="IsDated">Whether the keys are dates.</param>
internal sealed record Layout(string Description, HeadRow Header, Block[] Blocks, bool IsDated)
{
    /// <summary>In a long table, the column that says which asset a row belongs to; otherwise -1.</summary>
    public int NameColumn { get; init; } = -1;

    /// <summary>Columns with no heading, where a number means that something has slipped.</summary>
    public int[] Unnamed { get; init; } = [];

    public IEnumerable<ValueColumn> Columns => Blocks.SelectMany(block => block.Columns);
}
