using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>What a table is read for, which tells it from the other sheets of a workbook.</summary>
internal enum TableUse
{
    History,
    SideFile,
}

/// <summary>Rows of cells, from a text file or one sheet of a workbook, which can be read more than once.</summary>
internal abstract class Grid(Source source)
{
    public Source Source => source;

    /// <summary>What messages call it.</summary>
    public virtual string Name => source.Name;

    /// <summary>The kind of file, in words.</summary>
    public abstract string Format { get; }

    public virtual string? EncodingName => null;

    public virtual char? Separator => null;

    /// <summary>The likely number of lines; 0 if that is not known.</summary>
    public long LikelyLines { get; protected init; }

    /// <summary>Whether its serial numbers count days from 1904, and not from 1900.</summary>
    public bool CountsFrom1904 { get; init; }

    /// <summary>Whether some numbers read so far are shown with a percent sign that does not scale them.</summary>
    public virtual bool HasPrintedPercentSigns => false;

    public static Grid Of(Source source, TableUse use, ReadContext context)
    {
        if (UnreadFormats.Of(source) is UnreadFormat format)
        {
            throw new InputException($"{source.Name}: this is {format.Name}, which is not read. {format.WayOut}");
        }

        bool isWorkbook = source.IsZip || source.IsCompoundFile;
        return isWorkbook ? new SheetChoice(source, use, context).Choose() : new TextGrid(source, context);
    }

    /// <summary>
    /// Reads a path that must stand for exactly one table, or for a text that <paramref name="isOwnText"/> says the
    /// caller parses itself.
    /// </summary>
    public static T ReadOne<T>(
        string path,
        ReadOptions options,
        ICollection<string>? notices,
        Func<Grid, ReadContext, T> read,
        Func<Source, bool>? isOwnText = null
    )
        where T : class
    {
        ArgumentNullException.ThrowIfNull(path);
        var context = new ReadContext(options, CancellationToken.None);
        T? result = null;
        void ReadSoleFile(Source source)
        {
            if (result is not null)
            {
                throw new InputException($"{CellText.Clean(path)}: there are several files in it. Name one of them.");
            }

            result = read(
                isOwnText?.Invoke(source) == true
                    ? new TextGrid(source, context)
                    : Of(source, TableUse.SideFile, context),
                context
            );
        }

        InputFiles.Visit(path, context, ReadSoleFile);
        context.Notices.ForEach(notice => notices?.Add(notice));
        return result!;
    }

    /// <summary>Starts again at the top. Only one reader may be in use at a time.</summary>
    public abstract RowReader Open();

    public string Place(int line) => $"{Name}, line {line}";

    /// <summary>Names a cell. The column counts from 0 here, and from 1 in the text.</summary>
    public string Place(int line, int column, string heading = "")
    {
        string cell = $"{Place(line)}, column {column + 1}";
        return heading.Length > 0 ? $"{cell} ({MessageText.Quote(heading)})" : cell;
    }
}
