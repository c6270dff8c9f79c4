using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Parsing;

namespace PortfolioOpt.Cli.Options;

/// <summary>The flags that limit weights.</summary>
internal sealed class ConstraintOptions(Command command)
{
    private readonly Option<double?> minWeight = command.AddNumber(
        "--min-weight",
        "X",
        "The least weight of every asset. Default 0."
    );
    private readonly Option<double?> maxWeight = command.AddNumber(
        "--max-weight",
        "X",
        "The largest weight of every asset. Default 1."
    );
    private readonly Option<bool> allowShort = command.AddSwitch(
        "--allow-short",
        "Lift the default limits of 0 and 1."
    );
    private readonly Option<string?> file = command.AddText(
        "--constraints",
        "FILE",
        "Lines such as 'group Banks = A, B' and 'Banks <= 25%'."
    );

    public Constraints Read(Session session, AssetList assets)
    {
        if (session.Get(minWeight) > session.Get(maxWeight))
        {
            throw new InputException(
                Invariant($"--min-weight {session.Get(minWeight)} is above ")
                    + Invariant($"--max-weight {session.Get(maxWeight)}. Correct one of them.")
            );
        }

        Constraints usual = session.Get(allowShort) ? Constraints.AllowShort : Constraints.LongOnly;
        var constraints = new Constraints
        {
            MinWeight = session.Get(minWeight) ?? usual.MinWeight,
            MaxWeight = session.Get(maxWeight) ?? usual.MaxWeight,
            Rules = session.Get(file) is { } path ? ReadRules(session, path, assets) : [],
        };
        static string Limit(double weight) => double.IsFinite(weight) ? Units.StatedPercent(weight) : "none";
        session.Record(
            "Limits on each weight",
            $"least {Limit(constraints.MinWeight)}, largest {Limit(constraints.MaxWeight)}"
        );
        foreach (LinearRule rule in constraints.Rules)
        {
            session.Record("Constraint", rule.Name);
        }

        if (constraints.MinWeight >= 0)
        {
            session.NoteAll(LikelyMistakes(constraints));
        }

        return constraints;
    }

    // A cap of 25 that was meant as 25%, or a floor that was meant to allow a short position, would bind nothing.
    private static IEnumerable<string> LikelyMistakes(Constraints longOnly)
    {
        if (longOnly.MaxWeight is > 1 and < double.PositiveInfinity)
        {
            yield return Invariant($"--max-weight {longOnly.MaxWeight} is above 1, so it limits nothing. ")
                + Invariant($"For a percentage, write {longOnly.MaxWeight}%.");
        }

        foreach (LinearRule rule in longOnly.Rules.Where(rule => rule.Coefficients.All(term => term.Value is 0 or 1)))
        {
            if (rule.Max is > 1 and < double.PositiveInfinity)
            {
                yield return $"{rule.Name}: a cap above 1 limits nothing. "
                    + Invariant($"For a percentage, write {rule.Max}%.");
            }

            if (rule.Min is < 0 and > double.NegativeInfinity)
            {
                yield return $"{rule.Name}: no weight can go below --min-weight, which is not negative. "
                    + "For short positions, add --allow-short.";
            }
        }
    }

    private static LinearRule[] ReadRules(Session session, string path, AssetList assets)
    {
        string text = session.ReadFile(path, ConstraintFile.ReadText, DialectOptions.Constraints);
        IReadOnlyList<LinearRule> rules = ConstraintText.Parse(text, path, LeftOutAssets.AddedTo(session, assets));
        if (rules.Count == 0)
        {
            session.Note($"{path} holds no limit, so it changes nothing. A limit is a line such as 'Banks <= 25%'.");
        }

        if (session.WritesReport)
        {
            RecordGroups(session, text, assets);
        }

        return LeftOutAssets.RemovedFrom(session, rules, assets, path);
    }

    private static void RecordGroups(Session session, string text, AssetList assets)
    {
        string Marked(string member) => assets.IndexOf(member) < 0 ? $"{member} (left out)" : member;
        foreach ((string name, string[] members) in ConstraintGroups.Of(text, LeftOutAssets.AddedTo(session, assets)))
        {
            session.Record($"Group {name}", string.Join(", ", members.Select(Marked)));
        }
    }
}
