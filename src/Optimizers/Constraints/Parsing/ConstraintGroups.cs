namespace PortfolioOpt.Optimizers.Parsing;

/// <summary>The groups that a text of constraints defines.</summary>
internal static class ConstraintGroups
{
    /// <summary>Each group with its assets, as the limits see them: groups within it are spelled out.</summary>
    /// <param name="text">A text that <see cref="ConstraintText.Parse"/> accepts.</param>
    /// <param name="assets">The names that it may use.</param>
    public static IEnumerable<(string Name, string[] Members)> Of(string text, AssetList assets)
    {
        ConstraintLine Line(string line) => new(line, place: "", assets);

        var parser = new ConstraintParser(assets);
        string[] lines = text.TrimStart('\uFEFF').TrimEnd('\u001A').ReplaceLineEndings("\n").Split('\n');
        foreach (string definition in lines.Where(line => Line(line).DefinesGroup))
        {
            parser.ReadGroup(Line(definition));
            string name = NameIn(Line(definition));

            // The members are the assets that a limit on the group would count.
            string quoted = name.Replace("\"", "\"\"", StringComparison.Ordinal);
            LinearRule limit = parser.ReadRule(Line($"\"{quoted}\" <= 1.0e+0"));
            yield return (name, [.. limit.Coefficients.Where(term => term.Value != 0).Select(term => term.Key)]);
        }
    }

    // The name follows the word group.
    private static string NameIn(ConstraintLine definition)
    {
        definition.Take();
        return definition.Take().Text;
    }
}
