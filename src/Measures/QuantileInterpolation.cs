namespace PortfolioOpt.Measures;

/// <summary>How other programs interpolate the α-quantile between the ordered values of a sample of T.</summary>
public enum QuantileInterpolation
{
    /// <summary>Excel's PERCENTILE and PERCENTILE.INC, and the default of R and NumPy: position α (T - 1) + 1.</summary>
    Excel,

    /// <summary>MATLAB's quantile and prctile: position α T + 1/2, kept within the sample.</summary>
    Matlab,
}
