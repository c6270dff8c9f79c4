using System.IO.Compression;
using System.Text;

namespace PortfolioOpt.Data;

/// <summary>A format that is not read: what it is, and how to get its table into one that is.</summary>
internal sealed record UnreadFormat(string Name, string WayOut);

/// <summary>Tells the formats that are not read by their content, since a file's extension often misleads.</summary>
internal static class UnreadFormats
{
    private const int SampleLength = 4096;
    private const string Resave = "Open it in a spreadsheet, and save it as .xlsx or CSV.";
    private const string Export = "Export the table as CSV.";
    private const string Unpack = "Unpack it, and give the files in it.";
    private const string AskForTable = "Ask its source for the table as CSV or .xlsx.";

    // By an entry of a ZIP archive.
    private static readonly (string Entry, UnreadFormat Format)[] Packages =
    [
        ("content.xml", new("an OpenDocument file (.ods)", Resave)),
        ("Index/Document.iwa", new("an Apple Numbers file", "In Numbers, export it to Excel or CSV.")),
        ("Index.zip", new("an Apple Numbers file", "In Numbers, export it to Excel or CSV.")),
        ("word/document.xml", new("a Word document", AskForTable)),
        ("ppt/presentation.xml", new("a PowerPoint presentation", AskForTable)),
    ];

    // By the first bytes, each written as the character of that number.
    private static readonly (string[] Starts, UnreadFormat Format)[] Signatures =
    [
        (["%PDF-"], new("a PDF document", AskForTable)),
        ([@"{\rtf"], new("a rich text document", AskForTable)),
        (["PAR1\u0015"], new("a Parquet file", Export)),
        (["ARROW1\0", "FEA1\0"], new("an Arrow or Feather file", Export)),
        (["\u0089HDF"], new("an HDF5 file", Export)),
        (["\u0093NUMPY"], new("a NumPy array", Export)),
        (["\u0080\u0004\u0095", "\u0080\u0005\u0095"], new("a Python pickle", Export)),
        (["X\n\0\0\0", "RDX2\nX", "RDX3\nX"], new("an R data file", Export)),
        (["MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"], new("a MATLAB file", Export)),
        (["<stata_dta>"], new("a Stata file", Export)),
        (["SQLite format 3\0"], new("an SQLite database", Export)),
        (["\0\u0001\0\0Standard "], new("an Access database", Export)),
        (["\t\0\u0004\0", "\t\u0002\u0006\0", "\t\u0004\u0006\0"], new("a sheet of Excel 4 or older", Resave)),
        (["ID;PWXL", "ID;PSCALC", "ID;PCALCOOO"], new("a SYLK sheet", Resave)),
        (["7z\u00BC\u00AF"], new("a 7-Zip archive", Unpack)),
        (["Rar!\u001A"], new("a RAR archive", Unpack)),
        (["BZh91AY&SY"], new("a bzip2 archive", Unpack)),
        (["\u00FD7zXZ"], new("an xz archive", Unpack)),
        (["(\u00B5/\u00FD"], new("a Zstandard archive", Unpack)),
    ];

    // By the start of a text and a mark anywhere near it, in small letters and without white space. The first match
    // counts. A bare < proves nothing, as some vendors head their columns <DATE> and <CLOSE>.
    private static readonly (string[] Starts, string Mark, UnreadFormat Format)[] Markups =
    [
        (["<"], "<office:document", new("a flat OpenDocument file (.fods)", Resave)),
        (["<"], "<html", WebPage),
        (["<"], "office:spreadsheet", new("an XML Spreadsheet 2003", Resave)),
        (["<!doctypehtml", "<table", "<meta", "<style", "<head>", "<body", "<div>"], "</", WebPage),
        (["<"], "<table", WebPage),
        (["mime-version:"], "", WebPage),
        (["<?xml"], "", new("an XML file", Export)),
        (["{\"", "[{\""], "\":", new("a JSON file", Export)),
    ];

    private static UnreadFormat WebPage =>
        new(
            "a web page (HTML)",
            "If it shows the table, open it in a spreadsheet and save it as .xlsx or CSV. If not, download it again."
        );

    /// <summary>Null for a file that may be text or an Excel workbook.</summary>
    public static UnreadFormat? Of(Source source)
    {
        if (source.IsZip)
        {
            using ZipArchive archive = Archives.OpenZip(source);
            return Of(archive);
        }

        string start = Encoding.Latin1.GetString(source.Start(SampleLength));
        string text = string.Concat(start.Where(c => c is > ' ' and <= '~')).ToLowerInvariant();
        return Array.Find(Signatures, signature => StartsWithAny(start, signature.Starts)).Format
            ?? Array.Find(Markups, markup => StartsWithAny(text, markup.Starts) && text.Contains(markup.Mark)).Format;
    }

    public static UnreadFormat? Of(ZipArchive archive) =>
        Array.Find(Packages, package => archive.GetEntry(package.Entry) is not null).Format;

    private static bool StartsWithAny(string text, string[] starts) =>
        starts.Any(start => text.StartsWith(start, StringComparison.Ordinal));
}
