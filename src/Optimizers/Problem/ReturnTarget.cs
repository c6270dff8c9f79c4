namespace PortfolioOpt.Optimizers;

/// <summary>The mean return that a portfolio must have, per period of the data.</summary>
public readonly record struct ReturnTarget
{
    private ReturnTarget(double mean, bool isExact)
    {
        Mean = double.IsFinite(mean)
            ? mean
            : throw new ArgumentOutOfRangeException(nameof(mean), mean, "A return target must be a finite number.");
        IsExact = isExact;
    }

    /// <summary>The mean asked for.</summary>
    public double Mean { get; }

    /// <summary>Whether a higher mean is ruled out too.</summary>
    public bool IsExact { get; }

    /// <summary>The highest mean that meets the target.</summary>
    internal double Ceiling => IsExact ? Mean : double.PositiveInfinity;

    /// <summary>A mean of <paramref name="mean"/> or more.</summary>
    public static ReturnTarget AtLeast(double mean) => new(mean, isExact: false);

    /// <summary>A mean of exactly <paramref name="mean"/>, even where a higher one has less risk.</summary>
    public static ReturnTarget Exactly(double mean) => new(mean, isExact: true);

    /// <summary>
    /// Evenly spaced means from <paramref name="first"/> to <paramref name="last"/>, both included. One point is the
    /// first alone.
    /// </summary>
    /// <param name="first">The first mean.</param>
    /// <param name="last">The last mean.</param>
    /// <param name="points">How many targets, 1 or more.</param>
    /// <param name="exact">
    /// Whether each is held exactly, so that the inefficient branch of a frontier shows too.
    /// </param>
    /// <exception cref="InputException">No frontier of so many points fits into memory.</exception>
    public static IReadOnlyList<ReturnTarget> Range(double first, double last, int points, bool exact)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 1);
        MemoryEstimate.RequirePoints(points, assets: 1);
        double MeanAt(int i) => i == 0 ? first : double.Lerp(first, last, i / (points - 1.0));
        return [.. Enumerable.Range(0, points).Select(i => new ReturnTarget(MeanAt(i), exact))];
    }
}
