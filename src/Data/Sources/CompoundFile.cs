using System.Buffers.Binary;

namespace PortfolioOpt.Data;

/// <summary>
/// Checks the sector chains of the container of an .xls workbook. ExcelDataReader follows them without a bound,
/// so one that runs in a circle would hang it or fill the memory.
/// </summary>
internal static class CompoundFile
{
    private const int HeaderLength = 512;
    private const uint FirstMarker = 0xFFFFFFFA;
    private const uint EndOfChain = 0xFFFFFFFE;

    /// <exception cref="InvalidDataException">A chain leaves the file or never ends.</exception>
    public static void Check(Source source)
    {
        uint[] header = Words(source.Start(HeaderLength));
        Require(header.Length * 4 == HeaderLength && header[7] >> 16 is 9 or 12 && (header[8] & 0xFFFF) == 6);
        int size = 1 << (int)(header[7] >> 16);
        long sectors = (source.Bytes.Length - 1) / size;
        uint[] Sector(uint number)
        {
            Require(number < sectors);
            byte[] bytes = new byte[size];
            source.Bytes.Position = (number + 1L) * size;
            source.Bytes.ReadAtLeast(bytes, size, throwOnEndOfStream: false);
            return Words(bytes);
        }

        // The header lists the first sectors of the allocation table, and a chain of sectors lists the rest.
        uint tableLength = header[11];
        uint firstOfSmallTable = header[15];
        uint next = header[17];
        uint listLength = header[18];
        Require(tableLength <= sectors && listLength <= sectors);
        List<uint> list = [.. header[19..]];
        for (int i = 0; i < listLength; i++)
        {
            uint[] words = Sector(next);
            list.AddRange(words[..^1]);
            next = words[^1];
        }

        list.RemoveAll(number => number >= FirstMarker);
        Require(list.Count <= sectors);
        uint[] table = [.. list.SelectMany(Sector)];
        RequireNoCircle(table);
        List<uint> smallTable = [];
        for (uint number = firstOfSmallTable; number != EndOfChain && number < table.Length; number = table[number])
        {
            smallTable.AddRange(Sector(number));
        }

        RequireNoCircle([.. smallTable]);
    }

    private static void RequireNoCircle(uint[] next)
    {
        int[] reachedFrom = new int[next.Length];
        for (uint start = 0; start < next.Length; start++)
        {
            uint sector = start;
            for (; sector < next.Length && reachedFrom[sector] == 0; sector = next[sector])
            {
                reachedFrom[sector] = (int)start + 1;
            }

            Require(sector >= next.Length || reachedFrom[sector] != start + 1);
        }
    }

    private static uint[] Words(byte[] bytes) =>
        [
            .. Enumerable
                .Range(0, bytes.Length / 4)
                .Select(i => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(4 * i))),
        ];

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("The sectors of the workbook are damaged.");
        }
    }
}
