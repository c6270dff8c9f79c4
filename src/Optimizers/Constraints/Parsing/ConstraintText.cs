namespace PortfolioOpt.Optimizers.Parsing;

/// <summary>Reads limits on weights from text, one to a line.</summary>
/// <example>
/// <code>
/// group Banks = S1, S2, "Bank of Awkward Names"   # a comment
/// Banks &lt;= 25%
/// S4 + 0.5*S5 &gt;= 0.1
/// 0.02 &lt;= S6 &lt;= 0.08
/// S7 = 2*S8
/// </code>
/// </example>
public static class ConstraintText
{
    /// <summary>
    /// The rules in the text, for <see cref="Constraints.Rules"/>. Each is named by its text and its line.
    /// </summary>
    /// <param name="text">
    /// Groups, limits, comments and blank lines. A limit may come before the groups that it uses.
    /// </param>
    /// <param name="source">What errors and rule names call the text, such as a file name.</param>
    /// <param name="assets">The names that the text may use.</param>
    /// <exception cref="InputException">
    /// A line cannot be read or names an unknown asset. The message gives its line and column.
    /// </exception>
    public static IReadOnlyList<LinearRule> Parse(string text, string source, AssetList assets)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(assets);
        ConstraintLine[] lines =
        [
            .. text.TrimStart('\uFEFF')
                .TrimEnd('\u001A')
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, i) => new ConstraintLine(line, $"{source}, line {i + 1}", assets))
                .Where(line => line.Next.Kind != TokenKind.End),
        ];

        var parser = new ConstraintParser(assets);
        foreach (ConstraintLine line in lines.Where(line => line.DefinesGroup))
        {
            parser.ReadGroup(line);
        }

        return [.. lines.Where(line => !line.DefinesGroup).Select(parser.ReadRule)];
    }
}
