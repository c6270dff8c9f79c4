namespace PortfolioOpt.Measures.Estimates;

/// <summary>The part of an estimate that belongs to some of its assets.</summary>
internal static class AssetSubsets
{
    /// <exception cref="InputException">One of the assets has no mean.</exception>
    public static AssetVector MeansOf(AssetList assets, AssetVector means) =>
        new(assets, [.. assets.Select(asset => means.Values[means.Assets.Find(asset, "Means")])]);

    /// <exception cref="InputException">One of the assets is not in the matrix.</exception>
    public static CovarianceMatrix CovarianceOf(AssetList assets, CovarianceMatrix covariance)
    {
        int[] positions = [.. assets.Select(asset => covariance.Assets.Find(asset, "Covariance"))];
        double[,] part = new double[positions.Length, positions.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            for (int j = 0; j < positions.Length; j++)
            {
                part[i, j] = covariance[positions[i], positions[j]];
            }
        }

        return new CovarianceMatrix(assets, part);
    }
}
