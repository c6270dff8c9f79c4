using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Works out which column of dates each column of values belongs to, where a table has several.</summary>
/// <param name="preview">The table.</param>
/// <param name="header">Its header.</param>
/// <param name="keys">The columns of dates or labels, from left to right.</param>
/// <param name="values">The columns of values, from left to right.</param>
internal sealed class BlockKeys(TablePreview preview, TextRow header, int[] keys, int[] values)
{
    /// <summary>The columns of values by their key column.</summary>
    public ILookup<int, int> Blocks()
    {
        RefuseBlockWithoutDates();
        Dictionary<int, int> keyOf = values.ToDictionary(column => column, ByDirection);
        if (keys.Length > 1 && keys.Length == values.Length)
        {
            Pair(keyOf);
        }

        return values.ToLookup(column => keyOf[column]);
    }

    // Values belong to the dates on their left, unless the table is the other way round.
    private int ByDirection(int column)
    {
        bool keysLead = keys[0] < values[0] || keys[^1] < values[^1];
        int nextKey = ~Array.BinarySearch(keys, column);
        return keys[Math.Clamp(keysLead ? nextKey - 1 : nextKey, 0, keys.Length - 1)];
    }

    // Pairs may face either way between their empty columns. Dates that are then left over take the one column that
    // is filled in just their rows.
    private void Pair(Dictionary<int, int> keyOf)
    {
        foreach (int column in values)
        {
            if (KeysBeside(column) is [int only])
            {
                keyOf[column] = only;
            }
        }

        bool Strays(int column) => !FillSameRows(column, keyOf[column]);
        if (keys.Except(keyOf.Values).ToArray() is [int spare])
        {
            int shared = keyOf.Values.CountBy(key => key).MaxBy(key => key.Value).Key;
            int[] fitting = [.. values.Where(column => keyOf[column] == shared && FillSameRows(column, spare))];
            if (fitting is [int stray] && Strays(stray))
            {
                keyOf[stray] = spare;
            }
        }
    }

    private void RefuseBlockWithoutDates()
    {
        bool LacksDates(int column) =>
            Vocabulary.IsBloombergField(header[column])
            && preview.Has(column, CellKind.Number)
            && KeysBeside(column).Length == 0;
        bool areBlocks = keys.Length > 1 && values.Length == keys.Length + 1;
        if (areBlocks && Array.FindAll(values, LacksDates) is [int column] && IsEachKeyBesideValues())
        {
            throw new InputException(
                $"{preview.Grid.Place(header.Line, column, header[column])}: this block has values but no dates. "
                    + "Add its dates, or remove it."
            );
        }
    }

    private bool IsEachKeyBesideValues() => keys.All(key => values.Contains(key - 1) || values.Contains(key + 1));

    // The keys that no empty column parts from a column.
    private int[] KeysBeside(int column)
    {
        bool IsUsed(int other) => Array.BinarySearch(keys, other) >= 0 || Array.BinarySearch(values, other) >= 0;
        IEnumerable<int> left = Enumerable.Range(1, column).Select(step => column - step).TakeWhile(IsUsed);
        IEnumerable<int> right = Enumerable.Range(column + 1, preview.Width).TakeWhile(IsUsed);
        return [.. left.Concat(right).Where(other => Array.BinarySearch(keys, other) >= 0).Take(2)];
    }

    private bool FillSameRows(int column, int other) =>
        preview.Body.All(row => (row[column].Length > 0) == (row[other].Length > 0));
}
