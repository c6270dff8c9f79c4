using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Reads a covariance matrix.</summary>
public static class CovarianceFile
{
    /// <summary>Reads a square table with asset names above and beside it. Rows and columns are joined by name.</summary>
    /// <param name="path">The file.</param>
    /// <param name="notices">Receives a line for everything that was left out or assumed. What was mended is in <see cref="CovarianceMatrix.Notices"/>.</param>
    /// <exception cref="InputException">The file cannot be read, or is not a covariance.</exception>
    public static CovarianceMatrix Read(string path, ICollection<string>? notices = null)
    {
        string[][] rows = ScenarioFile.Rows(path);
        var assets = new AssetList(rows[0].Skip(1));
        int[] order = assets.PositionsIn(new AssetList(rows.Skip(1).Select(row => row[0])), path);
        double[,] values = new double[assets.Count, assets.Count];
        for (int i = 0; i < assets.Count; i++)
        {
            for (int j = 0; j < assets.Count; j++)
            {
                values[i, j] = ScenarioFile.Number(path, rows, order[i] + 1, j + 1);
            }
        }

        return new CovarianceMatrix(assets, values);
    }
}
