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
    private Chunks<int>? outOfOrder;

    /// <summary>0 for a slot that was never seen.</summary>
    public int this[int slot]
    {
        get
        {
            int found = runs.BinarySearch(new Run(slot, 0, 0, 0), Run.BySlot);
            Run run = slot >= current.Slot || found == -1 ? current : runs[found >= 0 ? found : ~found - 1];
            return slot >= run.Slot && slot < run.Slot + run.Length
                ? run.Line + ((slot - run.Slot) * run.Step)
                : outOfOrder?[slot] ?? 0;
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

        return Break(slot, line, end);
    }

    private int Break(int slot, int line, int end)
    {
        if (slot == end && current.Length == 1)
        {
            (current.Step, current.Length) = (line - current.Line, 2);
        }
        else if (slot >= end)
        {
            if (current.Length > 0)
            {
                runs.Add(current);
            }

            current = new Run(slot, line, 0, 1);
        }
        else if (this[slot] is int earlier and > 0)
        {
            return earlier;
        }
        else
        {
            (outOfOrder ??= new(0)).At(slot) = line;
        }

        return 0;
    }

    private record struct Run(int Slot, int Line, int Step, int Length)
    {
        public static readonly Comparer<Run> BySlot = Comparer<Run>.Create((a, b) => a.Slot - b.Slot);
    }
}
