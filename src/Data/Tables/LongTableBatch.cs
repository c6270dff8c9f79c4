using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// Rows of a long table on their way to the series. Sorted rows repeat a pattern: each asset comes again, with the next
/// date, a fixed number of rows later. Such a stretch is stored one asset at a time, because writing each row to
/// another of hundreds of long arrays costs more than reading it.
/// </summary>
internal sealed class LongTableBatch
{
    public const int MostRows = 1 << 15;

    private readonly Place[] places = GC.AllocateUninitializedArray<Place>(MostRows);
    private readonly ulong[] words = GC.AllocateUninitializedArray<ulong>(ShortNumbers.PaddedLength(MostRows));
    private readonly double[] values = GC.AllocateUninitializedArray<double>(MostRows);

    // The value of each row whose word is no short number.
    private readonly double[] others = GC.AllocateUninitializedArray<double>(MostRows);

    public int Count { get; private set; }

    /// <summary>Where the value of the next row goes, if its word is no short number.</summary>
    public ref double NextOther => ref others[Count];

    /// <summary>Adds a row with its packed cell. The slots of each asset must rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int name, int slot, int line, ulong word)
    {
        int count = Count;
        words[count] = word;
        places[count] = new Place(name, slot, line);
        Count = count + 1;
    }

    /// <summary>Stores the rows, and is empty afterwards.</summary>
    /// <param name="seriesByName">Null for an asset that was not asked for.</param>
    /// <param name="decimalMark">The mark of the table.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(Series?[] seriesByName, char decimalMark)
    {
        ParseValues(decimalMark);
        int first = 0;
        while (first < Count)
        {
            int period = PeriodAt(first, most: seriesByName.Length);
            int end = EndOfPattern(first + period, period);
            for (int row = first; row < first + period; row++)
            {
                if (seriesByName[places[row].Name] is Series series)
                {
                    StoreEvery(period, row, end, series);
                }
            }

            first = end;
        }

        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ParseValues(char decimalMark)
    {
        if (ShortNumbers.Parse(words, decimalMark, values.AsSpan(0, Count)))
        {
            return;
        }

        for (int row = 0; row < Count; row++)
        {
            values[row] = double.IsNaN(values[row]) ? others[row] : values[row];
        }
    }

    // The number of rows until the asset of a row comes again, or until the search is given up.
    private int PeriodAt(int row, int most)
    {
        int period = 1;
        while (period < most && row + period < Count && places[row + period].Name != places[row].Name)
        {
            period++;
        }

        return period;
    }

    // The first row from this one on that does not continue the row one period before it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EndOfPattern(int row, int period)
    {
        ReadOnlySpan<Place> all = places.AsSpan(0, Count);
        while (row < all.Length && all[row].Continues(all[row - period], period))
        {
            row++;
        }

        return row;
    }

    // Stores a row and those that continue it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreEvery(int period, int row, int end, Series series)
    {
        (_, int slot, int line) = places[row];
        if (row + period >= end)
        {
            series.Lines.Add(slot, line);
            series.Values.At(slot) = values[row];
            return;
        }

        int count = (end - row + period - 1) / period;
        series.Lines.AddRun(slot, line, period, count);
        series.Values.CopyEvery(period, values.AsSpan(row), slot, count);
    }

    /// <summary>The number of a row's name, the slot of its date, and its line.</summary>
    private readonly record struct Place(int Name, int Slot, int Line)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Continues(Place earlier, int lines) =>
            Name == earlier.Name && Slot == earlier.Slot + 1 && Line == earlier.Line + lines;
    }
}
