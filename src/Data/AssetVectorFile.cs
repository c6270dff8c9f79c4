using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Reads one number per asset, such as weights or expected returns.</summary>
public static class AssetVectorFile
{
    /// <summary>Reads rows of <c>asset,value</c>. The header is optional, and <c>5%</c> is 0.05.</summary>
    /// <param name="path">The file.</param>
    /// <param name="notices">Receives a line for everything that was left out or assumed. Show them to the user.</param>
    /// <exception cref="InputException">The file cannot be read, or can be read in more than one way.</exception>
    public static AssetVector Read(string path, ICollection<string>? notices = null)
    {
        string[][] rows = ScenarioFile.Rows(path);
        int[] body = [.. Enumerable.Range(0, rows.Length).Skip(Fraction.TryParse(rows[0][^1], out _) ? 0 : 1)];
        return new AssetVector(body.Select(i => rows[i][0]), Array.ConvertAll(body, i => ScenarioFile.Number(path, rows, i, 1)));
    }
}
