namespace PortfolioOpt.Measures;

/// <summary>
/// Finds what a name in one file stands for among the names of another: the same name, or else the only one that
/// differs from it in nothing but letter case, Unicode form, character width or spacing.
/// </summary>
internal sealed class NameIndex
{
    private const int None = -1;

    private readonly Dictionary<string, int> exact = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> inAnyForm = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> inAnyCase = new(StringComparer.OrdinalIgnoreCase);

    public NameIndex(IEnumerable<string> names)
    {
        foreach ((int position, string name) in names.Index())
        {
            exact.TryAdd(name, position);
            string plain = PlainForm(name);
            Add(inAnyForm, plain, position);
            Add(inAnyCase, plain, position);
        }
    }

    /// <summary>A name with its accents composed, at ordinary width, and with plain marks and single spaces.</summary>
    public static string PlainForm(string name)
    {
        string plain = string.Concat(ComposedLetters.Of(name).Select(Plain));
        return string.Join(' ', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>
    /// The plain form of a full-width character, and of the typographic spaces, dashes and apostrophes.
    /// </summary>
    public static char Plain(char c) =>
        c switch
        {
            < '\u0080' => c,
            >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
            '\u2212' or '\u2010' or '\u2011' or '\u2013' => '-',
            '\u2019' => '\'',
            _ => char.IsWhiteSpace(c) ? ' ' : c,
        };

    /// <summary>The position of the name that this one stands for; -1 if there is none, or more than one.</summary>
    public int Match(string name)
    {
        if (exact.TryGetValue(name, out int position))
        {
            return position;
        }

        string plain = PlainForm(name);
        return inAnyForm.TryGetValue(plain, out position) ? position : inAnyCase.GetValueOrDefault(plain, None);
    }

    // A key that two names share stands for neither.
    private static void Add(Dictionary<string, int> positions, string key, int position) =>
        positions[key] = positions.ContainsKey(key) ? None : position;
}
