using System.Buffers.Binary;
using System.Text;

namespace PortfolioOpt.Data;

/// <summary>
/// The container of an .xls workbook. ExcelDataReader follows its sector chains without a bound, so they are checked
/// first: one that runs in a circle would hang it or fill the memory.
/// </summary>
internal sealed class CompoundFile
{
    private const int HeaderLength = 512;
    private const int EntryLength = 128;
    private const int MiniSectorSize = 64;

    // Sector numbers from this one on are markers, such as the end of a chain or a free sector.
    private const uint FirstMarker = 0xFFFFFFFA;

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

    private uint FirstDirectorySector => header[12];

    private uint LeastLargeStream => header[14];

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

    /// <summary>About so many first bytes of the workbook in a checked container; none if it has none.</summary>
    public static byte[] StartOfWorkbook(Source source, int length)
    {
        var file = new CompoundFile(source);
        uint[] table = file.AllocationTable();
        IEnumerable<byte> Content(uint first) => Chain(table, first).SelectMany(file.ReadBytes);
        Entry[] entries = [.. Content(file.FirstDirectorySector).Chunk(EntryLength).Select(Entry.Of)];
        if (Array.Find(entries, entry => entry.Name is "WORKBOOK" or "BOOK") is not Entry workbook)
        {
            return [];
        }

        if (workbook.Length >= file.LeastLargeStream)
        {
            return [.. Content(workbook.FirstSector).Take(length)];
        }

        // Small streams share the stream of the first entry.
        byte[][] miniSectors = [.. Content(entries[0].FirstSector).Chunk(MiniSectorSize)];
        return [.. Chain(file.MiniAllocationTable(table), workbook.FirstSector).SelectMany(i => miniSectors[i])];
    }

    private static IEnumerable<uint> Chain(uint[] next, uint first)
    {
        for (uint sector = first; sector < next.Length; sector = next[sector])
        {
            yield return sector;
        }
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
    private uint[] MiniAllocationTable(uint[] table) => [.. Chain(table, FirstMiniTableSector).SelectMany(ReadSector)];

    private uint[] ReadSector(uint number) => Words(ReadBytes(number));

    private byte[] ReadBytes(uint number)
    {
        Require(number < SectorCount);
        byte[] bytes = new byte[SectorSize];
        source.Bytes.Position = (number + 1L) * SectorSize;
        source.Bytes.ReadAtLeast(bytes, SectorSize, throwOnEndOfStream: false);
        return bytes;
    }

    /// <summary>A stream in the directory, with its name in capitals.</summary>
    private sealed record Entry(string Name, uint FirstSector, uint Length)
    {
        public static Entry Of(byte[] bytes)
        {
            string name = Encoding.Unicode.GetString(bytes, 0, 64).Split('\0')[0];
            uint[] words = Words(bytes);
            return new Entry(name.ToUpperInvariant(), FirstSector: words[29], Length: words[30]);
        }
    }
}
