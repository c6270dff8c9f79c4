using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Reports.Gambles;

namespace PortfolioOpt.Cli.Commands;

/// <summary>The flags that state a gamble, of which exactly one is given, or else a history.</summary>
internal sealed class GambleOptions
{
    private readonly Option<double[]?> outcomes;
    private readonly Option<double[]?> probabilities;
    private readonly Option<bool> sample;
    private readonly Option<Distribution?>[] families;
    private readonly Option<string?> tree;
    private readonly WeightsOption weights;
    private readonly InputOptions input;

    public GambleOptions(Command command)
    {
        outcomes = command.AddNumbers("--outcomes", "X,X,...", "The possible profits, with losses negative: 120,-100.");
        probabilities = command.AddFlag(
            "--probabilities",
            "P,P,...",
            "One for each outcome, as 0.25, 25% or 1/4; equal by default.",
            text => Array.ConvertAll(Flag.List(text), Ratio)
        );
        sample = command.AddSwitch(
            "--sample",
            "The outcomes are a sample, so that volatility divides by one less than their number."
        );
        families =
        [
            AddFamily(command, "--uniform", "LO,HI", "A uniform profit.", x => Distribution.Uniform(x[0], x[1])),
            AddFamily(command, "--beta", "A,B,LO,HI", "A beta profit with shapes A and B, from LO to HI.", x =>
                Distribution.Beta(x[0], x[1], x[2], x[3])
            ),
            AddFamily(command, "--lognormal", "MU,SIGMA,SHIFT", "A profit of SHIFT + exp(Y), with Y normal.", x =>
                Distribution.Lognormal(x[0], x[1], x[2])
            ),
            AddFamily(command, "--normal", "MEAN,SD", "A normal profit.", x => Distribution.Normal(x[0], x[1])),
            AddFamily(command, "--student-t", "DF,MEAN,SCALE", "A profit of MEAN + SCALE times Student's t.", x =>
                Distribution.StudentT(x[0], x[1], x[2])
            ),
        ];
        tree = command.AddText("--tree", "FILE", "A scenario tree as node,parent,probability,payoff rows.");
        weights = new WeightsOption(command);
        input = new InputOptions(command);
    }

    private Option[] Statements => [outcomes, .. families, tree];

    /// <summary>The gamble; for a tree, the gamble at each node, the root first.</summary>
    public Gamble[] Read(Session session, NamedMeasure[] measures)
    {
        session.AtMostOneOf(Statements);
        session.AtMostOneOf(probabilities, sample);
        if (!session.Has(outcomes))
        {
            session.RefuseAll([probabilities, sample], "goes with --outcomes. Add that flag, or remove this one.");
        }

        if (input.HasFiles(session))
        {
            session.RefuseAll(
                Statements,
                "states a gamble, and so does the file of prices or returns. "
                    + "Give one of the two; a list of numbers has commas and no spaces."
            );
            return [FromHistory(session, measures)];
        }

        if (!Array.Exists(Statements, session.Has))
        {
            throw new InputException(
                $"No gamble is stated. Give one of {string.Join(", ", Statements.Select(flag => flag.Name))}, "
                    + "or a file of prices. For example: portopt gamble --outcomes 120,-100"
            );
        }

        session.Refuse(weights.Path, "needs a file of prices or returns. Name one, or remove it.");
        if (session.Get(tree) is { } path)
        {
            return FromTree(session, path, measures);
        }

        input.RefuseFlags(session, "is about reading a file, and none is named. Remove it.");
        Distribution? family = families.Select(session.Get).FirstOrDefault(each => each is not null);
        return [new Gamble("gamble", family ?? FromOutcomes(session, measures))];
    }

    private static Option<Distribution?> AddFamily(
        Command command,
        string name,
        string parameters,
        string description,
        Func<double[], Distribution> create
    )
    {
        Distribution Parse(string text)
        {
            string[] items = Flag.List(text);
            if (items.Length != Flag.List(parameters).Length)
            {
                throw new InputException($"'{text}' has {items.Length} number(s). Write {name} {parameters}.");
            }

            return create(Array.ConvertAll(items, Flag.Number));
        }

        return command.AddFlag(name, parameters, description, Parse);
    }

    private static double Ratio(string text) =>
        text.Split('/') is [var part, var whole] ? Flag.Number(part) / Flag.Number(whole) : Flag.Number(text);

    private static bool HasDrawdown(NamedMeasure[] measures) =>
        Array.Exists(measures, each => each.Measure.IsSummedDrawdown());

    private Distribution FromOutcomes(Session session, NamedMeasure[] measures)
    {
        double[] values = session.Get(outcomes) ?? [];
        if (HasDrawdown(measures))
        {
            session.Note("Drawdowns take the outcomes, in the order given, as one period after another.");
        }

        double[] chances = session.Get(probabilities) ?? Array.ConvertAll(values, _ => 1.0 / values.Length);
        try
        {
            return Distribution.Of(new Outcomes(values, session.Has(sample) ? [] : chances));
        }
        catch (InputException refusal)
        {
            throw new InputException($"{probabilities.Name}: {refusal.Message}", refusal);
        }
    }

    private Gamble[] FromTree(Session session, string path, NamedMeasure[] measures)
    {
        if (HasDrawdown(measures))
        {
            throw new InputException(
                "--risk: drawdowns need a history, and the paths of a tree are alternatives. "
                    + "Remove cdar and max-drawdown."
            );
        }

        ReadOptions settings = input.Settings(session);
        ReadOptions otherSettings = settings with
        {
            Sheet = null,
            DecimalMark = null,
            Encoding = null,
            StandardInput = null,
            Use = null,
        };
        if (otherSettings != new ReadOptions())
        {
            throw new InputException(
                "--tree is read with --sheet, --decimal and --encoding only. Remove the other flags about reading."
            );
        }

        ScenarioTree read = session.ReadFile(path, (file, notices) => ScenarioTreeFile.Read(file, notices, settings));
        return
        [
            .. read.ConditionalGambles().Select(node => new Gamble(node.Node, Distribution.Of(node.Outcomes), node)),
        ];
    }

    private Gamble FromHistory(Session session, NamedMeasure[] measures)
    {
        weights.Declare(session);
        ScenarioSet scenarios = input.Read(session).Scenarios;
        if (weights.Read(session, scenarios.Assets) is not [var (name, held)])
        {
            throw new InputException(
                $"A gamble is one position, and there are {scenarios.Assets.Count} assets. "
                    + $"Choose one, as in --assets \"{scenarios.Assets[0]}\", or give --weights."
            );
        }

        session.NoteAll(measures.Select(each => each.Measure.WarnAbout(scenarios)));
        return new Gamble(name, Distribution.Of(scenarios.OutcomesOf(held)));
    }
}
