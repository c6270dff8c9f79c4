using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Data;

/// <summary>
/// Rows of a long table on their way to the series. Sorted rows repeat a pattern: each asset comes again, with the next
/// date, a fixed number of rows later. Such a stretch is stored one asset at a time, because writing each row to
/// another of hundreds of long arrays costs more than reading it.
/// </summary>
internal sealed class LongTableBatch
{
    public const int MostRows = 1 << 15;

    // The packed cell of each row, which is then parsed in place.
    private readonly ulong[] words = GC.AllocateUninitializedArray<ulong>(ShortNumbers.PaddedLength(MostRows));

    // The value of each row whose word is no short number.
    private readonly double[] others = GC.AllocateUninitializedArray<double>(MostRows);

    private readonly Run[] runs = GC.AllocateUninitializedArray<Run>(MostRows);
    private int runCount;

    public int Count { get; private set; }

    /// <summary>Where the value of the next row goes, if its word is no short number.</summary>
    public ref double NextOther => ref others[Count];

    /// <summary>Where the packed cells of the next rows go, before they are added.</summary>
    public Span<ulong> FreeWords => words.AsSpan(Count..MostRows);

    private Span<double> Values => MemoryMarshal.Cast<ulong, double>(words.AsSpan(0, Count));

    /// <summary>Adds a row with its packed cell. The slots of each asset must rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int name, int slot, int line, ulong word)
    {
        words[Count] = word;
        AddAssets(name, slot, line, assets: 1);
    }

    /// <summary>Adds consecutive lines with consecutive names, on one date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAssets(int name, int slot, int line, int assets)
    {
        if (runCount > 0 && runs[runCount - 1].GoesOnWith(name, slot, line))
        {
            runs[runCount - 1].Assets += assets;
        }
        else
        {
            runs[runCount++] = new Run(name, slot, line, Count, assets, Dates: 1);
        }

        Count += assets;
    }

    /// <summary>Adds consecutive lines with consecutive slots, of one asset.</summary>
    public void AddDates(int name, int slot, int line, int dates)
    {
        runs[runCount++] = new Run(name, slot, line, Count, Assets: 1, dates);
        Count += dates;
    }

    /// <summary>Stores the rows, and is empty afterwards.</summary>
    /// <param name="seriesByName">Null for an asset that was not asked for.</param>
    /// <param name="decimalMark">The mark of the table.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(Series?[] seriesByName, char decimalMark)
    {
        ParseValues(decimalMark);
        int first = 0;
        while (first < runCount)
        {
            int period = PeriodAt(first, most: seriesByName.Length);
            int rows = (first + period < runCount ? runs[first + period].Row : Count) - runs[first].Row;
            int end = EndOfPattern(first + period, period, rows);
            for (int run = first; run < first + period; run++)
            {
                int repeats = run + period >= end ? 1 : (end - run + period - 1) / period;
                StoreEvery(rows, in runs[run], repeats, seriesByName);
            }

            first = end;
        }

        Count = 0;
        runCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ParseValues(char decimalMark)
    {
        Span<double> values = Values;
        if (ShortNumbers.Parse(words, decimalMark, values))
        {
            return;
        }

        for (int row = 0; row < values.Length; row++)
        {
            values[row] = double.IsNaN(values[row]) ? others[row] : values[row];
        }
    }

    // The number of runs until the first asset of a run comes again, or until the search is given up.
    private int PeriodAt(int run, int most)
    {
        int period = 1;
        while (period < most && run + period < runCount && !runs[run + period].Has(runs[run].Name))
        {
            period++;
        }

        return period;
    }

    // The first run from this one on that does not repeat the run one period, and so many rows, before it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EndOfPattern(int run, int period, int rows)
    {
        ReadOnlySpan<Run> all = runs.AsSpan(0, runCount);
        while (run < all.Length && all[run].Repeats(in all[run - period], rows))
        {
            run++;
        }

        return run;
    }

    // Stores a run, and those that repeat it every so many rows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreEvery(int rows, in Run run, int repeats, Series?[] seriesByName)
    {
        int stride = run.Dates > 1 ? 1 : rows;
        int count = repeats * run.Dates;
        for (int j = 0; j < run.Assets; j++)
        {
            if (seriesByName[run.Name + j] is not Series series)
            {
                continue;
            }

            if (count == 1)
            {
                series.Lines.Add(run.Slot, run.Line + j);
                series.Values.At(run.Slot) = Values[run.Row + j];
                continue;
            }

            series.Lines.AddRun(run.Slot, run.Line + j, stride, count);
            series.Values.CopyEvery(stride, Values[(run.Row + j)..], run.Slot, count);
        }
    }

    /// <summary>
    /// Consecutive lines, with several assets on one date or several dates of one asset. It has the number of the name,
    /// the slot, the line and the row in the batch of the first.
    /// </summary>
    private record struct Run(int Name, int Slot, int Line, int Row, int Assets, int Dates)
    {
        public readonly bool Has(int name) => (uint)(name - Name) < (uint)Assets;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool GoesOnWith(int name, int slot, int line) =>
            slot == Slot && name == Name + Assets && line == Line + Assets && Dates == 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool Repeats(in Run earlier, int rows) =>
            Name == earlier.Name
            && Slot == earlier.Slot + 1
            && Line == earlier.Line + rows
            && Assets == earlier.Assets
            && Dates == 1
            && earlier.Dates == 1;
    }
}
