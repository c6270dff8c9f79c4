namespace PortfolioOpt.Cli.Tests;

/// <summary>Gives each test a folder of its own.</summary>
public abstract class FileTests : IDisposable
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    protected string Folder { get; } = Directory.CreateTempSubdirectory("portopt").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Writes book.xlsx from comma-separated sheets.</summary>
    protected string Workbook(params (string Name, string Text)[] sheets)
    {
        WorkbookFile.Write(PathOf("book.xlsx"), sheets);
        return PathOf("book.xlsx");
    }

    private protected string Write(Market market, string name = "returns.csv") => Write(name, market.Csv());
}
