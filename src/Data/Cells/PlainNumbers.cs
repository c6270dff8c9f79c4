using System.Buffers.Text;

namespace PortfolioOpt.Data;

/// <summary>Parses a bare, finite number: no unit, no thousands mark, and only the given decimal mark.</summary>
internal static class PlainNumbers
{
    private const int Longest = 40;

    public static bool TryParse(ReadOnlySpan<byte> cell, char decimalMark, out double value)
    {
        if (decimalMark == '.')
        {
            return TryParse(cell, out value);
        }

        value = 0;
        if (cell.Length > Longest || cell.Contains((byte)'.'))
        {
            return false;
        }

        Span<byte> pointed = stackalloc byte[Longest];
        cell.Replace(pointed, (byte)',', (byte)'.');
        return TryParse(pointed[..cell.Length], out value);
    }

    private static bool TryParse(ReadOnlySpan<byte> cell, out double value)
    {
        ReadOnlySpan<byte> number = cell.Trim((byte)' ');
        return Utf8Parser.TryParse(number, out value, out int used) && used == number.Length && double.IsFinite(value);
    }
}
