using System.Buffers.Binary;

namespace PortfolioOpt.Data;

/// <summary>
/// Checks the sector chains of the container of an .xls workbook. ExcelDataReader follows them without a bound,
/// so one that runs in a circle would hang it or fill the memory.
/// </summary>
internal sealed class CompoundFile
{
    private const int HeaderLength = 512;

    // Sector numbers from this one on are markers, such as the end of a chain or a free sector.
    private const uint FirstMarker = 0xFFFFFFFA;
    private const uint EndOfChain = 0xFFFFFFFE;

    private readonly Source source;

    // The header, as 32-bit words.
    private readonly uint[] header;

    private CompoundFile(Source source)
    {
        this.source = source;
        header = Words(source.Start(HeaderLength));
        Require(header.Length * 4 == HeaderLength && SectorShift is 9 or 12 && MiniSectorShift == 6);
    }

    private int SectorShift => (int)(header[7] >> 16);

    private uint MiniSectorShift => header[8] & 0xFFFF;

    private uint TableSectorCount => header[11];

    private uint FirstMiniTableSector => header[15];

    private uint FirstListSector => header[17];

    private uint ListSectorCount => header[18];

    private int SectorSize => 1 << SectorShift;

    private long SectorCount => (source.Bytes.Length - 1) / SectorSize;

    /// <exception cref="InvalidDataException">A chain leaves the file or never ends.</exception>
    public static void Check(Source source)
    {
        var file = new CompoundFile(source);
        uint[] table = file.AllocationTable();
        RequireNoCircle(table);
        RequireNoCircle(file.MiniAllocationTable(table));
    }

    private static void RequireNoCircle(uint[] next)
    {
        // For each sector, one more than the start of the walk that reached it first.
        int[] reachedFrom = new int[next.Length];
        for (uint start = 0; start < next.Length; start++)
        {
            uint sector = start;
            while (sector < next.Length && reachedFrom[sector] == 0)
            {
                reachedFrom[sector] = (int)start + 1;
                sector = next[sector];
            }

            Require(sector >= next.Length || reachedFrom[sector] != start + 1);
        }
    }

    private static uint[] Words(byte[] bytes)
    {
        uint WordAt(int i) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(4 * i));
        return [.. Enumerable.Range(0, bytes.Length / 4).Select(WordAt)];
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("The sectors of the workbook are damaged.");
        }
    }

    // The next sector of each sector. The header lists the first sectors of this table, and a chain lists the rest.
    private uint[] AllocationTable()
    {
        Require(TableSectorCount <= SectorCount && ListSectorCount <= SectorCount);
        List<uint> tableSectors = [.. header[19..]];
        uint next = FirstListSector;
        for (int i = 0; i < ListSectorCount; i++)
        {
            uint[] words = ReadSector(next);
            tableSectors.AddRange(words[..^1]);
            next = words[^1];
        }

        tableSectors.RemoveAll(number => number >= FirstMarker);
        Require(tableSectors.Count <= SectorCount);
        return [.. tableSectors.SelectMany(ReadSector)];
    }

    // The same for the 64-byte sectors that hold small streams.
    private uint[] MiniAllocationTable(uint[] table)
    {
        List<uint> miniTable = [];
        for (uint number = FirstMiniTableSector; number != EndOfChain && number < table.Length; number = table[number])
        {
            miniTable.AddRange(ReadSector(number));
        }

        return [.. miniTable];
    }

    private uint[] ReadSector(uint number)
    {
        Require(number < SectorCount);
        byte[] bytes = new byte[SectorSize];
        source.Bytes.Position = (number + 1L) * SectorSize;
        source.Bytes.ReadAtLeast(bytes, SectorSize, throwOnEndOfStream: false);
        return Words(bytes);
    }
}
