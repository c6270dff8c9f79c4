using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>A column of values, the asset that they belong to, and their field, such as <c>Close</c>.</summary>
internal sealed record ValueColumn(int Index, string Name, string? Field = null);

/// <summary>Columns of values that share a key column of dates or labels, which is -1 where there is none.</summary>
internal sealed record ColumnBlock(int KeyColumn, ValueColumn[] Columns);

/// <summary>Where things are in a table.</summary>
/// <param name="Description">The layout in words.</param>
/// <param name="Header">The row of headings, which is blank and not in the file where the table has none.</param>
/// <param name="Blocks">One block, unless each asset has its own dates.</param>
/// <param name="IsDated">Whether the keys are dates.</param>
internal sealed record Layout(string Description, TextRow Header, ColumnBlock[] Blocks, bool IsDated)
{
    /// <summary>In a long table, the column that says which asset a row belongs to; otherwise -1.</summary>
    public int NameColumn { get; init; } = -1;

    /// <summary>The row that names the assets, where that is not the header.</summary>
    public TextRow? NameRow { get; init; }

    /// <summary>Columns with no heading, where a number means that something has slipped.</summary>
    public int[] Unnamed { get; init; } = [];

    /// <summary>Whether each row holds one value, of the asset that it names.</summary>
    public bool IsLong => NameColumn >= 0;

    public IEnumerable<ValueColumn> Columns => Blocks.SelectMany(block => block.Columns);

    /// <summary>
    /// Refuses a wide table in which a name is blank, or is repeated and in use, or that has too many assets.
    /// </summary>
    public void CheckNames(Grid grid, ReadContext context)
    {
        if (IsLong)
        {
            return;
        }

        int line = (NameRow ?? Header).Line;
        Dictionary<string, int> seen = [];
        foreach (ValueColumn column in Columns)
        {
            if (column.Name.Length == 0)
            {
                throw new InputException(
                    $"{grid.Place(line, column.Index)}: this column has numbers but no name. "
                        + "Name it or remove it, and put quotes around numbers that hold the separator."
                );
            }

            if (!seen.TryAdd(column.Name, column.Index) && IsInUse(column.Name, context.Options))
            {
                throw new InputException(
                    $"{grid.Place(line, column.Index)}: the name {MessageText.Quote(column.Name)} is "
                        + $"already that of column {seen[column.Name] + 1}. Rename or remove one of them"
                        + (IsDated ? ", or leave them out with --assets." : ".")
                );
            }
        }

        context.CheckAssets(seen.Count, grid.Place(line));
    }

    private static bool IsInUse(string name, ReadOptions options) =>
        options.Assets is null
        || Vocabulary.IsProbability(name)
        || options.Assets.Any(asset => CellText.Clean(asset).Equals(name, StringComparison.OrdinalIgnoreCase));
}
