using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads prices, returns or scenarios from CSV, text and Excel files as vendors and spreadsheets write them.
/// Layout, encoding, and the formats of numbers and dates are worked out from the file, whatever the machine's locale.
/// </summary>
public static class ScenarioFile
{
    /// <summary>Reads a file, a folder or archive of files, or standard input (<c>-</c>).</summary>
    /// <exception cref="InputException">The input cannot be read, or can be read in more than one way.</exception>
    public static ScenarioData Read(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Read([path], options, cancellationToken);

    /// <summary>Reads several files or folders, and joins their assets by date.</summary>
    /// <exception cref="InputException">The input cannot be read, or can be read in more than one way.</exception>
    public static ScenarioData Read(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(paths);
        string[] all = [.. paths];
        if (all.Length == 0)
        {
            throw new InputException("No file was given. Name a file of prices or returns.");
        }

        var reading = new ReadContext(options ?? new(), cancellationToken);
        List<Table> tables = [];
        foreach (string path in all)
        {
            ArgumentNullException.ThrowIfNull(path, nameof(paths));
            int before = tables.Count;
            Source.Visit(path, reading, source =>
                tables.AddRange(TableOf(source, reading) is Table table ? [table] : [])
            );
            if (tables.Count == before)
            {
                throw new InputException(
                    $"{CellText.Clean(path)}: none of its files holds a table of numbers. "
                        + "Name a file of prices or returns."
                );
            }
        }

        string name =
            tables.Count == 1 ? tables[0].Description.Name
            : all.Length == 1 ? CellText.Clean(all[0])
            : $"{tables.Count} files";
        return Pipeline.Run(tables, name, reading);
    }

    /// <summary>Null for a file without numbers that merely lies in a folder, such as a list of sectors.</summary>
    internal static Table? TableOf(Source source, ReadContext reading)
    {
        var format = DateFormat.Parse(reading.Options.DateFormat);
        var grid = Grid.Of(source, reading);
        if (Head.Of(grid) is Head head)
        {
            return new Table(head, format, reading);
        }

        reading.Notices.Add(
            source.IsMember
                ? $"{source.Name}: left out, because it holds no table of numbers."
                : throw Head.NoTable(grid)
        );
        return null;
    }
}
