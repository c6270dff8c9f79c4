using System.Collections;

namespace PortfolioOpt.Measures;

/// <summary>One finite number per named asset, such as portfolio weights or expected returns. Immutable.</summary>
public sealed class AssetVector : IEnumerable<KeyValuePair<string, double>>
{
    private readonly double[] values;

    /// <summary>Creates the vector from names and values in the same order.</summary>
    /// <exception cref="InputException">A name is repeated or a value is not finite.</exception>
    public AssetVector(IEnumerable<string> assets, ReadOnlySpan<double> values)
    {
        Assets = AssetList.From(assets);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Assets.Count, nameof(values));
        if (Finite.IndexOfNonFinite(values) is int bad and >= 0)
        {
            throw new InputException($"The value for '{Assets[bad]}' is not a finite number. Correct it.");
        }

        this.values = values.ToArray();
    }

    /// <summary>The assets, in the order of <see cref="Values"/>.</summary>
    public AssetList Assets { get; }

    /// <summary>The values, in the order of <see cref="Assets"/>.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The number of assets.</summary>
    public int Count => values.Length;

    /// <summary>The value of a named asset.</summary>
    /// <exception cref="InputException">The name is unknown.</exception>
    public double this[string asset] => values[Assets.Find(asset, "Lookup")];

    /// <summary>
    /// The same values in the order of <paramref name="assets"/>, joined by name. Letter case and Unicode form matter
    /// only where they tell two assets apart.
    /// </summary>
    /// <param name="assets">The order wanted.</param>
    /// <param name="source">What this vector is, for errors, such as a file name.</param>
    /// <param name="missing">The value of an asset that this vector lacks; null makes that an error.</param>
    /// <exception cref="InputException">This vector names an unknown asset, or lacks one that it must have.</exception>
    public AssetVector AlignTo(AssetList assets, string source, double? missing = null)
    {
        ArgumentNullException.ThrowIfNull(assets);
        if (ReferenceEquals(assets, Assets))
        {
            return this;
        }

        if (missing is not double filler)
        {
            return new AssetVector(assets, Array.ConvertAll(assets.PositionsIn(Assets, source), i => values[i]));
        }

        double[] aligned = new double[assets.Count];
        Array.Fill(aligned, filler);
        int[] positions = assets.MatchAll(Assets, source);
        for (int i = 0; i < positions.Length; i++)
        {
            aligned[positions[i]] = values[i];
        }

        return new AssetVector(assets, aligned);
    }

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() =>
        Assets.Select((name, i) => KeyValuePair.Create(name, values[i])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
