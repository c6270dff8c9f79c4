namespace PortfolioOpt.Data;

/// <summary>The unpacked bytes of one file, which can be read more than once.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Bytes">A seekable stream.</param>
/// <param name="IsMember">Whether it was found in a folder or an archive, not named by the user.</param>
internal sealed record Source(string Name, Stream Bytes, bool IsMember)
{
    private static readonly string[] TableExtensions = ".csv .tsv .txt .tab .dat .prn .gz .xlsx .xlsm .xlsb .xls".Split(
        ' '
    );

    public bool IsGzip => Start(2) is [0x1F, 0x8B];

    /// <summary>Whether it is a ZIP archive, as an .xlsx workbook is too.</summary>
    public bool IsZip => Start(4) is [(byte)'P', (byte)'K', 3, 4];

    /// <summary>Whether it is the container of an .xls workbook.</summary>
    public bool IsCompoundFile => Start(4) is [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>
    /// The file's name without folder and extensions: the name of the asset in a file that names none.
    /// </summary>
    public string Stem
    {
        get
        {
            string stem = Path.GetFileName(Name);
            while (HasTableExtension(stem) && Path.GetFileNameWithoutExtension(stem) is { Length: > 0 } shorter)
            {
                stem = shorter;
            }

            // Investing.com adds these words to the names of its downloads.
            return stem.Replace(" Historical Data", "", StringComparison.OrdinalIgnoreCase);
        }
    }

    public static bool HasTableExtension(string path) =>
        TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public Stream Rewind()
    {
        Bytes.Position = 0;
        return Bytes;
    }

    /// <summary>The first bytes: fewer if the file is shorter.</summary>
    public byte[] Start(int count)
    {
        byte[] start = new byte[Math.Min(count, Bytes.Length)];
        Rewind().ReadExactly(start);
        return start;
    }
}
