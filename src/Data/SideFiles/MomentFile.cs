using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads expected returns and covariances in the period of the data. Figures under a heading or a title that names
/// another period, such as <c>Return p.a.</c>, are converted in proportion to time.
/// </summary>
public static class MomentFile
{
    /// <summary>Reads a list as <see cref="AssetVectorFile"/> does, and checks the size of the means.</summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="options">The period of the data, and how the file is written.</param>
    /// <param name="notices">
    /// Receives a line for everything that was left out, assumed or implausible. Show them to the user.
    /// </param>
    /// <exception cref="InputException">
    /// The file cannot be read, its period cannot be converted, or its means cannot be returns per period.
    /// </exception>
    public static AssetVector ReadMeans(string path, MomentOptions options, ICollection<string>? notices = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        AssetVector ReadGrid(Grid grid, ReadContext context)
        {
            StatedMeans stated = StatedMeans.Read(grid, context);
            if (options.Reading.Kind != DataKind.Pnl)
            {
                int? periods = stated.Period?.Period.PerYear ?? options.PeriodsPerYear;
                MeanSizes.Check(grid.Name, stated.Means, periods, stated.AreBare, context.Notices);
            }

            return stated.Times(stated.Period?.FactorTo(options.PeriodsPerYear, context.Notices) ?? 1);
        }

        return Grid.ReadOne(path, options.Reading, notices, ReadGrid);
    }

    /// <summary>
    /// Reads a matrix as <see cref="CovarianceFile"/> does. Its period may stand in its corner or in a title.
    /// </summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="options">The period of the data, and how the file is written.</param>
    /// <param name="notices">Receives a line for everything that was left out or assumed.</param>
    /// <exception cref="InputException">The file cannot be read, or its period cannot be converted.</exception>
    public static CovarianceMatrix ReadCovariance(
        string path,
        MomentOptions options,
        ICollection<string>? notices = null
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        (CovarianceMatrix matrix, StatedPeriod? period) = CovarianceFile.ReadStated(path, notices, options.Reading);
        return matrix.Scaled(period?.FactorTo(options.PeriodsPerYear, notices) ?? 1);
    }
}
