using System.Collections;

namespace PortfolioOpt.Measures;

/// <summary>
/// Distinct asset names in a fixed order. Everything that belongs to assets is joined through these names.
/// </summary>
public sealed class AssetList : IReadOnlyList<string>
{
    private readonly string[] names;
    private readonly Dictionary<string, int> positions = new(StringComparer.Ordinal);

    /// <summary>Creates the list. Names are compared exactly, letter case included.</summary>
    /// <exception cref="InputException">There is no name, or one is blank or repeated.</exception>
    public AssetList(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        this.names = [.. names];
        if (this.names.Length == 0)
        {
            throw new InputException("There are no assets. Give at least one.");
        }

        foreach (string name in this.names)
        {
            if (string.IsNullOrWhiteSpace(name))
            {
                throw new InputException($"Asset number {positions.Count + 1} has no name. Give every asset a name.");
            }

            if (!positions.TryAdd(name, positions.Count))
            {
                throw new InputException($"The asset name '{name}' appears twice. Rename or remove one of them.");
            }
        }
    }

    /// <inheritdoc/>
    public int Count => names.Length;

    /// <inheritdoc/>
    public string this[int index] => names[index];

    /// <summary>The position of a name, or -1.</summary>
    public int IndexOf(string name) => positions.GetValueOrDefault(name, -1);

    /// <summary>The position of a name that must be present.</summary>
    /// <param name="name">The asset to find.</param>
    /// <param name="source">Where the name came from, for the error, such as <c>weights.csv, line 3</c>.</param>
    /// <exception cref="InputException">The name is unknown. The message suggests the nearest one.</exception>
    public int Find(string name, string source) =>
        positions.TryGetValue(name, out int position)
            ? position
            : throw new InputException(
                $"{source}: there is no asset named '{name}'. Did you mean '{Spelling.Nearest(name, names)}'?"
            );

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => ((IEnumerable<string>)names).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static AssetList From(IEnumerable<string> names) => names as AssetList ?? new AssetList(names);

    /// <summary>
    /// For each asset here, its position in <paramref name="other"/>, which must hold the same names.
    /// </summary>
    internal int[] PositionsIn(AssetList other, string source)
    {
        foreach (string name in other)
        {
            Find(name, source);
        }

        string[] absent = [.. names.Where(name => other.IndexOf(name) < 0)];
        return absent.Length == 0
            ? [.. names.Select(other.IndexOf)]
            : throw new InputException(
                $"{source}: no value for {Spelling.Quote(absent)}. "
                    + "Add the missing values, or leave those assets out of the data."
            );
    }
}
