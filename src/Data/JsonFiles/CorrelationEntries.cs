using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The <c>correlations</c> of a model or positions file.</summary>
internal static class CorrelationEntries
{
    public const string Field = "correlations";

    /// <summary>
    /// The stated pairs, by position and with the lower one first. An entry sets every pair among its names.
    /// </summary>
    public static Dictionary<(int First, int Second), double> Read(JsonEntry root, List<string> names, string noun)
    {
        Dictionary<(int, int), double> pairs = [];
        foreach (JsonEntry entry in root.OptionalEntries(Field, "correlation"))
        {
            entry.Allow("between", "value");
            int[] members = Members(entry, names, noun);
            double value = entry.Number("value", NumberRange.SignedFraction);
            foreach ((int first, int second) in PairsAmong(members))
            {
                if (!pairs.TryAdd((first, second), value))
                {
                    throw entry.Refusal(
                        "between",
                        $"the correlation of {MessageText.Quote(names[first])} and "
                            + $"{MessageText.Quote(names[second])} is already given. Remove one."
                    );
                }
            }
        }

        return pairs;
    }

    private static int[] Members(JsonEntry entry, List<string> names, string noun)
    {
        int[] members = [.. entry.Texts("between").Select(name => entry.Find("between", name, names, noun)).Order()];
        if (members.Length < 2 || members.Distinct().Count() < members.Length)
        {
            throw entry.Refusal("between", "give two or more different names.");
        }

        return members;
    }

    private static IEnumerable<(int First, int Second)> PairsAmong(int[] members) =>
        members.SelectMany((first, i) => members.Skip(i + 1).Select(second => (first, second)));
}
