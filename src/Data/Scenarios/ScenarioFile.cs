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

        var context = new ReadContext(options ?? new(), cancellationToken);
        List<Table> tables = [];
        foreach (string path in all)
        {
            ArgumentNullException.ThrowIfNull(path, nameof(paths));
            tables.AddRange(TablesAt(path, context));
        }

        return ScenarioPipeline.Run(tables, NameOf(all, tables), context);
    }

    private static List<Table> TablesAt(string path, ReadContext context)
    {
        List<Table> tables = [];
        void AddTable(Source source)
        {
            if (Table.Read(source, context) is Table table)
            {
                tables.Add(table);
            }
        }

        InputFiles.Visit(path, context, AddTable);
        if (tables.Count == 0)
        {
            throw new InputException(
                $"{CellText.Clean(path)}: none of its files holds a table of numbers. Name a file of prices or returns."
            );
        }

        return tables;
    }

    // What messages call the input as a whole.
    private static string NameOf(string[] paths, List<Table> tables)
    {
        if (tables is [Table only])
        {
            return only.Description.Name;
        }

        return paths is [string folder] ? CellText.Clean(folder) : $"{tables.Count} files";
    }
}
