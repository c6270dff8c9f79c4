using System.Collections;

namespace PortfolioOpt.Measures;

/// <summary>
/// Distinct asset names in a fixed order. Everything that belongs to assets is joined through these names.
/// </summary>
public sealed class AssetList : IReadOnlyList<string>
{
    private readonly string[] names;
    private readonly Dictionary<string, int> positions = new(StringComparer.Ordinal);
    private NameIndex? spellings;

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
        positions.TryGetValue(name, out int position) ? position : throw Unknown(name, source);

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => ((IEnumerable<string>)names).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static AssetList From(IEnumerable<string> names) => names as AssetList ?? new AssetList(names);

    /// <summary>
    /// The position of the asset that a name from elsewhere stands for, or -1. See <see cref="NameIndex"/>.
    /// </summary>
    internal int Match(string name) =>
        positions.TryGetValue(name, out int position) ? position : (spellings ??= new NameIndex(names)).Match(name);

    /// <summary>The same for a name that must stand for an asset.</summary>
    /// <exception cref="InputException">It does not. The message suggests the nearest one.</exception>
    internal int FindInAnySpelling(string name, string source) =>
        Match(name) is int position and >= 0 ? position : throw Unknown(name, source);

    /// <summary>For each of some names from elsewhere, the position of its asset here.</summary>
    /// <exception cref="InputException">A name is unknown, or two stand for one asset.</exception>
    internal int[] MatchAll(AssetList others, string source)
    {
        int[] matches = new int[others.Count];
        string?[] takenBy = new string?[Count];
        for (int i = 0; i < matches.Length; i++)
        {
            int position = FindInAnySpelling(others[i], source);

            if (takenBy[position] is { } earlier)
            {
                throw new InputException(
                    $"{source}: '{earlier}' and '{others[i]}' both stand for the asset '{names[position]}'. "
                        + "Remove one of them."
                );
            }

            takenBy[position] = others[i];
            matches[i] = position;
        }

        return matches;
    }

    /// <summary>
    /// For each asset here, its position in <paramref name="other"/>, which must name the same assets.
    /// </summary>
    internal int[] PositionsIn(AssetList other, string source)
    {
        int[] order = [.. names.Select(_ => -1)];
        foreach ((int there, int here) in MatchAll(other, source).Index())
        {
            order[here] = there;
        }

        string[] absent = [.. names.Where((_, here) => order[here] < 0)];
        if (absent.Length > 0)
        {
            throw new InputException(
                $"{source}: no value for {Spelling.Quote(absent)}. "
                    + "Add the missing values, or leave those assets out of the data."
            );
        }

        return order;
    }

    private InputException Unknown(string name, string source) =>
        new($"{source}: there is no asset named '{name}'. Did you mean '{Spelling.Nearest(name, names)}'?");
}
