using PortfolioOpt.Benchmarks.Scale;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Benchmarks.Releases;

/// <summary>A temporary folder of factor scenarios. Each file is written when it is first asked for.</summary>
internal sealed class InputFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("portopt-benchmarks-");

    public string FactorFile(int assets, int scenarios)
    {
        string path = Path.Combine(folder.FullName, Invariant($"{assets}x{scenarios}.csv"));
        if (!File.Exists(path))
        {
            File.WriteAllLines(path, Lines(FactorScenarios.Draw(assets, scenarios)));
        }

        return path;
    }

    public void Dispose() => folder.Delete(recursive: true);

    // Six decimals, as in a vendor's file of returns.
    private static IEnumerable<string> Lines(ScenarioSet scenarios)
    {
        IEnumerable<string> Cells(int s) =>
            Enumerable.Range(0, scenarios.Assets.Count).Select(j => Invariant($"{scenarios.ReturnsOf(j)[s]:F6}"));
        string Line(int s) => string.Join(',', Cells(s).Prepend(Invariant($"T{s + 1}")));
        return Enumerable.Range(0, scenarios.Count).Select(Line).Prepend($"Row,{string.Join(',', scenarios.Assets)}");
    }
}
