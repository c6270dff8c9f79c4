using CsvHelper;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Reads prices, returns or scenarios from files.</summary>
public static class ScenarioFile
{
    /// <summary>Reads one file.</summary>
    /// <exception cref="InputException">The input cannot be read, or can be read in more than one way.</exception>
    public static ScenarioData Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        Read([path], options, cancellationToken);

    /// <summary>Reads a list of files, which must hold one plain wide table.</summary>
    /// <exception cref="InputException">The input cannot be read, or can be read in more than one way.</exception>
    public static ScenarioData Read(IEnumerable<string> paths, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        if (paths.ToArray() is not [string path] || options with { Kind = null, StandardInput = null } != new ReadOptions())
        {
            throw new InputException("Only one plain wide table can be read, with no option but --kind.");
        }

        cancellationToken.ThrowIfCancellationRequested();
        string[][] rows = Rows(path);
        int first = Fraction.TryParse(rows[1][0], out _) ? 0 : 1;
        int probability = Array.IndexOf(rows[0], "probability");
        int[] assets = [.. Enumerable.Range(first, rows[0].Length - first).Where(j => j != probability)];
        double[] Column(int j) => [.. Enumerable.Range(1, rows.Length - 1).Select(i => Number(path, rows, i, j))];
        double[][] columns = Array.ConvertAll(assets, Column);
        DataKind kind = options.Kind
            ?? (columns.All(c => c.Min() > 1) ? DataKind.Prices
            : columns.All(c => c.Min() >= -1) && columns.Any(c => c.Min() <= 0) ? DataKind.Returns
            : throw new InputException($"{path}: cannot tell prices from returns. Say which with --kind."));
        columns = Array.ConvertAll(columns, c => kind switch
        {
            DataKind.Prices => [.. c.Zip(c.Skip(1), (before, after) => (after / before) - 1)],
            DataKind.Percent => Array.ConvertAll(c, x => x / 100),
            DataKind.LogReturns => Array.ConvertAll(c, double.ExpM1),
            _ => c,
        });
        string[]? labels = first == 0 ? null : [.. rows[^columns[0].Length..].Select(row => row[0])];
        var scenarios = ScenarioSet.WrapColumns(assets.Select(j => rows[0][j]), columns, probability < 0 ? [] : Column(probability), labels);
        return new ScenarioData(scenarios) { Kind = kind, Summary = $"{path}: {assets.Length} assets, {scenarios.Count} scenarios, read as {kind}." };
    }

    internal static string[][] Rows(string path)
    {
        using CsvReader reader = File.Exists(path)
            ? CsvReader.FromFile(path, new CsvReaderOptions { HasHeader = false })
            : throw new InputException($"{path}: there is no such file. Check the path.");
        List<string[]> rows = [];
        while (reader.Read())
        {
            rows.Add(reader.Current.ToArray());
        }

        return rows.Count > 1 ? [.. rows] : throw new InputException($"{path}: there is no table. Give a header and rows of numbers.");
    }

    internal static double Number(string path, string[][] rows, int row, int column) =>
        Fraction.TryParse(rows[row].ElementAtOrDefault(column), out double value)
            ? value
            : throw new InputException($"{path}, line {row + 1}, column {column + 1}: this is not a number. Correct it.");
}
