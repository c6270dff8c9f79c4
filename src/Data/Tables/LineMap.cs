using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// The line on which each slot was first seen. Sorted files go in even steps, so runs of them are kept, not a number
/// per cell.
/// </summary>
internal sealed class LineMap
{
    private readonly List<Run> runs = [];
    private Run current = new(0, 0, 0, 0);
    private ChunkedList<int>? outOfOrder;

    /// <summary>0 for a slot that was never seen.</summary>
    public int this[int slot]
    {
        get
        {
            Run run = RunAtOrBefore(slot);
            if (slot >= run.Slot && slot < run.Slot + run.Length)
            {
                return run.Line + ((slot - run.Slot) * run.Step);
            }

            return outOfOrder?[slot] ?? 0;
        }
    }

    /// <summary>No slot from this one on was seen.</summary>
    public int End => current.Slot + current.Length;

    /// <summary>
    /// Notes the line of a slot. If the slot was seen before, gives that earlier line instead; otherwise 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(int slot, int line)
    {
        int end = current.Slot + current.Length;
        if (slot == end && line == current.Line + (current.Length * current.Step))
        {
            current.Length++;
            return 0;
        }

        return AddOutsideRun(slot, line, end);
    }

    /// <summary>Notes the lines of consecutive slots from <see cref="End"/> or later, which go in even steps.</summary>
    public void AddRun(int slot, int line, int step, int count)
    {
        for (int i = 0; i < count; i++)
        {
            Add(slot + i, line + (i * step));
            if (current.Step == step)
            {
                current.Length += count - i - 1;
                return;
            }
        }
    }

    // The last run that starts at or before a slot; the current one if there is none.
    private Run RunAtOrBefore(int slot)
    {
        int found = runs.BinarySearch(new Run(slot, 0, 0, 0), Run.BySlot);
        int index = found >= 0 ? found : ~found - 1;
        return slot >= current.Slot || index < 0 ? current : runs[index];
    }

    private int AddOutsideRun(int slot, int line, int end)
    {
        if (slot == end && current.Length == 1)
        {
            // The second slot of a run sets its step.
            current.Step = line - current.Line;
            current.Length = 2;
        }
        else if (slot >= end)
        {
            if (current.Length > 0)
            {
                runs.Add(current);
            }

            current = new Run(slot, line, Step: 0, Length: 1);
        }
        else if (this[slot] is int earlier and > 0)
        {
            return earlier;
        }
        else
        {
            outOfOrder ??= new ChunkedList<int>(empty: 0);
            outOfOrder.At(slot) = line;
        }

        return 0;
    }

    /// <summary>Consecutive slots from a first one, on lines that are <paramref name="Step"/> apart.</summary>
    private record struct Run(int Slot, int Line, int Step, int Length)
    {
        public static readonly Comparer<Run> BySlot = Comparer<Run>.Create((a, b) => a.Slot - b.Slot);
    }
}
