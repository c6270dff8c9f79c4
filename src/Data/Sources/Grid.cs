using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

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

    public static Grid Of(Source source, ReadContext reading) =>
        source.Start(4) is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0]
            ? SheetGrid.Choose(source, reading)
            : new TextGrid(source, reading);

    /// <summary>Reads a path that must stand for exactly one table.</summary>
    public static T ReadOne<T>(
        string path,
        ReadOptions options,
        ICollection<string>? notices,
        Func<Grid, ReadContext, T> read
    )
        where T : class
    {
        ArgumentNullException.ThrowIfNull(path);
        var reading = new ReadContext(options, CancellationToken.None);
        T? result = null;
        Source.Visit(path, reading, source =>
            result = result is null
                ? read(Of(source, reading), reading)
                : throw new InputException($"{CellText.Clean(path)}: there are several files in it. Name one of them.")
        );
        reading.Notices.ForEach(notice => notices?.Add(notice));
        return result!;
    }

    /// <summary>Starts again at the top. Only one reader may be in use at a time.</summary>
    public abstract RowReader Open();

    public string Place(int line) => $"{Name}, line {line}";

    /// <summary>Names a cell. The column counts from 0 here, and from 1 in the text.</summary>
    public string Place(int line, int column, string heading = "") =>
        $"{Place(line)}, column {column + 1}{(heading.Length > 0 ? $" ({MessageText.Quote(heading)})" : "")}";
}
