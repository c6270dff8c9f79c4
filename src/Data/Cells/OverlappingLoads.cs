using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Data;

/// <summary>Reads a short cell with two loads, which may overlap, in place of a loop over its bytes.</summary>
internal static class OverlappingLoads
{
    /// <summary>The first and the last bytes of a cell that is at least as long as the type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Start, T End) FirstAndLast<T>(ReadOnlySpan<byte> cell)
        where T : unmanaged
    {
        // This read checks the length for both.
        T start = MemoryMarshal.Read<T>(cell);
        ref byte tail = ref Unsafe.Add(ref MemoryMarshal.GetReference(cell), (uint)(cell.Length - Unsafe.SizeOf<T>()));
        return (start, Unsafe.ReadUnaligned<T>(ref tail));
    }
}
