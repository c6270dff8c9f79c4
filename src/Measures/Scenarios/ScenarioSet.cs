using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// The joint returns of some assets in a number of scenarios, such as the weeks of a history. Returns are
/// fractions per period, or profits per unit held. Immutable, and safe to share between threads.
/// </summary>
public sealed class ScenarioSet
{
    private readonly double[][] columns;
    private readonly double[]? probabilities;

    /// <summary>Creates the set from a copy of a matrix with a row per scenario and a column per asset.</summary>
    /// <param name="assets">The names of the columns.</param>
    /// <param name="returns">The returns, indexed by scenario and then by asset.</param>
    /// <param name="probabilities">One per scenario, summing to 1. Leave empty for equally likely scenarios.</param>
    /// <param name="labels">One per scenario, such as its date.</param>
    /// <exception cref="InputException">
    /// A return is not finite, or the names or probabilities are not valid.
    /// </exception>
    public ScenarioSet(
        IEnumerable<string> assets,
        double[,] returns,
        ReadOnlySpan<double> probabilities = default,
        IReadOnlyList<string>? labels = null
    )
        : this(AssetList.From(assets), ColumnsOf(returns), probabilities, labels) { }

    private ScenarioSet(
        AssetList assets,
        double[][] columns,
        ReadOnlySpan<double> probabilities,
        IReadOnlyList<string>? labels
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns.Length, assets.Count, "returns");
        Assets = assets;
        Count = columns[0].Length;
        if (Count == 0)
        {
            throw new InputException("There are no scenarios. Give at least one row of returns.");
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(labels?.Count ?? Count, Count, nameof(labels));
        Labels = labels is null ? null : [.. labels];
        this.columns = columns;
        this.probabilities = Probability.CopyOf(probabilities, Count);
        double[] means = new double[columns.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(columns[j].Length, Count, "returns");
            if (Finite.IndexOfNonFinite(columns[j]) is int bad and >= 0)
            {
                throw new InputException(
                    $"The return of '{assets[j]}' in scenario {LabelOf(bad)} is not a finite number. "
                        + "Correct or remove it."
                );
            }

            means[j] = Probability.Mean(columns[j], this.probabilities);
        }

        Means = new AssetVector(assets, means);
    }

    /// <summary>The assets, in column order.</summary>
    public AssetList Assets { get; }

    /// <summary>The number of scenarios.</summary>
    public int Count { get; }

    /// <summary>A label per scenario, such as its date; null where none were given.</summary>
    public IReadOnlyList<string>? Labels { get; }

    /// <summary>The probabilities, or empty for a sample of equally likely scenarios.</summary>
    public ReadOnlySpan<double> Probabilities => probabilities;

    /// <summary>Whether the scenarios are a sample, given without probabilities.</summary>
    public bool IsSample => probabilities is null;

    /// <summary>The expected return of each asset.</summary>
    public AssetVector Means { get; }

    internal double[][] Columns => columns;

    /// <summary>
    /// Creates the set from one array of returns per asset, without copying them. The caller must not change
    /// the arrays afterwards. The other parameters are those of the constructor.
    /// </summary>
    /// <exception cref="InputException">
    /// A return is not finite, or the names or probabilities are not valid.
    /// </exception>
    public static ScenarioSet WrapColumns(
        IEnumerable<string> assets,
        IEnumerable<double[]> columns,
        ReadOnlySpan<double> probabilities = default,
        IReadOnlyList<string>? labels = null
    ) => new(AssetList.From(assets), columns.ToArray(), probabilities, labels);

    /// <summary>The probability of one scenario.</summary>
    public double ProbabilityOf(int scenario) => probabilities?[scenario] ?? 1.0 / Count;

    /// <summary>The label of one scenario, or its number counted from 1 where there are no labels.</summary>
    public string LabelOf(int scenario) => Labels?[scenario] ?? $"{scenario + 1}";

    /// <summary>The returns of one asset, by scenario.</summary>
    public ReadOnlySpan<double> ReturnsOf(int asset) => columns[asset];

    /// <summary>The outcomes of holding one asset.</summary>
    public Outcomes OutcomesOf(int asset) => Outcomes.Wrap(columns[asset], probabilities);

    /// <summary>
    /// The outcomes of a portfolio whose weights are joined by name. An asset without a weight is not held.
    /// </summary>
    /// <exception cref="InputException">A weight names an unknown asset.</exception>
    public Outcomes OutcomesOf(AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return OutcomesOf(weights.AlignTo(Assets, "Weights", missing: 0).Values);
    }

    /// <summary>
    /// The outcomes of a portfolio with a finite weight per asset, in the order of <see cref="Assets"/>.
    /// </summary>
    public Outcomes OutcomesOf(ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, columns.Length, nameof(weights));
        return Finite.IndexOfNonFinite(weights) is int bad and >= 0
            ? throw new ArgumentException($"The weight of '{Assets[bad]}' is not a finite number.", nameof(weights))
            : OutcomesOf([weights.ToArray()], [new double[Count]], threads: 1)[0];
    }

    /// <summary>The covariance of the returns: divisor T - 1 for a sample, probability-weighted otherwise.</summary>
    /// <exception cref="InputException">The set is a sample of one scenario.</exception>
    public CovarianceMatrix Covariance() => CovarianceMatrix.Of(this);

    /// <summary>
    /// The outcomes of several portfolios with a finite weight per asset, from one reading of the returns.
    /// </summary>
    /// <param name="portfolios">The weights.</param>
    /// <param name="values">
    /// Zeros, <see cref="Count"/> for each portfolio, which the outcomes then use as their own.
    /// </param>
    /// <param name="threads">The most threads to use.</param>
    internal Outcomes[] OutcomesOf(double[][] portfolios, double[][] values, int threads)
    {
        Products.AddColumns(columns, portfolios, values, Count, threads);
        return Array.ConvertAll(values, each => Outcomes.Wrap(each, probabilities));
    }

    /// <summary>The scenarios that have a positive probability.</summary>
    internal ScenarioSet Possible()
    {
        if (probabilities is null || !probabilities.Contains(0.0))
        {
            return this;
        }

        int[] kept = [.. Enumerable.Range(0, Count).Where(s => probabilities[s] > 0)];
        double[] Keep(double[] all) => Array.ConvertAll(kept, s => all[s]);
        return new ScenarioSet(Assets, Array.ConvertAll(columns, Keep), Keep(probabilities), null);
    }

    private static double[][] ColumnsOf(double[,] returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        int count = returns.GetLength(0);
        double[][] columns = [.. Enumerable.Range(0, returns.GetLength(1)).Select(_ => new double[count])];

        // A few rows at a time, which stay in the cache while every column takes its part.
        const int Rows = 64;
        for (int start = 0; start < count; start += Rows)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                for (int s = start; s < Math.Min(start + Rows, count); s++)
                {
                    columns[j][s] = returns[s, j];
                }
            }
        }

        return columns;
    }
}
