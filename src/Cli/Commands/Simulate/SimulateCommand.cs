using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Data.Simulation;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>simulate</c>: a file of scenarios from a history, a model file or positions.</summary>
internal sealed class SimulateCommand : PortoptCommand
{
    private readonly InputOptions input;
    private readonly Option<Method?> method;
    private readonly Option<int?> horizon;
    private readonly Option<int?> block;
    private readonly Option<string?> model;
    private readonly Option<string?> positions;
    private readonly Option<string?> path;
    private readonly Option<bool> asReturns;
    private readonly BookOptions book;
    private readonly DrawFlags draws;

    public SimulateCommand()
        : base(
            "simulate",
            "Write scenarios drawn from a history, a model file or positions.",
            "portopt simulate prices.csv --method garch --horizon 10 --out scenarios.csv",
            "portopt simulate --model samples/four-assets.json | portopt compare -",
            "portopt simulate --positions samples/book.json --as-returns | portopt optimize -"
        )
    {
        input = new InputOptions(this);
        method = this.AddChoice<Method>(
            "--method",
            "How scenarios are made: bootstrap by default, or gbm for positions."
        );
        horizon = this.AddInteger(
            "--horizon",
            "The periods of the history that a scenario spans; 1 by default.",
            1,
            HistoryModels.LongestHorizon
        );
        block = this.AddInteger("--block", "The rows in a block of the block bootstrap.", 1, int.MaxValue);
        model = this.AddText("--model", "FILE", "Draw from this model file, without a history.");
        positions = this.AddText("--positions", "FILE", "Reprice these positions: the profit on one unit of each.");
        asReturns = this.AddSwitch("--as-returns", "Divide each position's profit by its price.");
        book = new BookOptions(this, input);
        draws = new DrawFlags(this, new DrawOptions().Count);
        path = this.AddText("--out", "FILE", "Write the scenarios to this .csv file.");
    }

    private enum Method
    {
        Bootstrap,
        BlockBootstrap,
        Scaled,
        Normal,
        T,
        Gbm,
        Garch,
    }

    protected override IResult? Run(Session session)
    {
        OutputFile? file = session.Get(path) switch
        {
            null or "-" => null,
            var name when Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".txt" or "" => session.Writes(
                path.Name,
                name
            ),
            var name => throw new InputException(
                $"--out {name}: scenarios are written as CSV. Give a name that ends in .csv."
            ),
        };
        session.AtMostOneOf(model, positions);
        if (!session.Has(positions))
        {
            session.Refuse(asReturns, "is for --positions. Remove it.");
            book.RefuseFlags(session, "is for --positions. Remove it.");
        }

        if (session.Get(method) != Method.BlockBootstrap)
        {
            session.Refuse(block, "is for --method block-bootstrap. Add that, or remove it.");
        }

        Action<ScenarioWriter> write =
            session.Get(model) is { } stated ? FromModel(session, stated)
            : session.Get(positions) is { } held ? FromPositions(session, held)
            : FromHistory(session);
        session.Token.ThrowIfCancellationRequested();
        void WriteTo(TextWriter output) =>
            write(new ScenarioWriter(output) { IsSynthetic = session.Source?.IsSynthetic == true });
        if (file is null)
        {
            WriteTo(session.Terminal.Output);
        }
        else
        {
            file.Write(WriteTo, session);
        }

        return null;
    }

    private Action<ScenarioWriter> FromModel(Session session, string file)
    {
        if (input.HasFiles(session))
        {
            throw new InputException("--model needs no history. Remove the files of prices, or --model.");
        }

        const string Reason = "is for a history, and --model needs none. Remove it.";
        input.RefuseFlags(session, Reason);
        session.Refuse(method, Reason);
        session.Refuse(horizon, Reason);
        ScenarioModel read = ModelFile.Read(session.Reads(file), input.Settings(session));
        if (read.Exact is not { } exact || draws.HasCount(session))
        {
            return Drawn(session, read);
        }

        session.NoteAll(read.Notices);
        return Listed(
            session,
            exact,
            read.Kind,
            "changes nothing, since this model is listed exactly. Remove it, or add --scenarios to draw a sample."
        );
    }

    private Action<ScenarioWriter> FromPositions(Session session, string file)
    {
        session.Refuse(
            horizon,
            "is for a history. Positions have their horizon in their file, or take --horizon-days."
        );
        Method chosen = session.Get(method) is null or Method.Gbm or Method.Scaled
            ? session.Get(method) ?? Method.Gbm
            : throw new InputException(
                "--method: positions are repriced under gbm (Monte Carlo) or scaled (historical). "
                    + "Choose one of the two."
            );
        PricedBook priced = book.Read(session, file);
        bool inReturns = session.Get(asReturns);
        session.Note(
            $"Each column is {(inReturns ? "the return" : "the profit")} on one long unit of a position; "
                + "quantities are not applied."
        );
        return chosen == Method.Gbm
            ? Drawn(session, priced.MonteCarloModel(inReturns))
            : Scaled(session, priced.HistoricalScenarios(inReturns), inReturns ? DataKind.Returns : DataKind.Pnl);
    }

    private Action<ScenarioWriter> FromHistory(Session session)
    {
        ScenarioData data = input.HasFiles(session)
            ? input.Read(session)
            : throw new InputException(
                "Nothing to simulate from. Name a file of prices or returns, or give --model or --positions."
            );
        var models = new HistoryModels(data.Scenarios, session.Get(horizon) ?? 1, data.Kind)
        {
            Threads = draws.Read(session).Threads,
        };
        return session.Get(method) == Method.Scaled
            ? Scaled(session, models.Scaled(), data.Kind)
            : Drawn(
                session,
                session.Get(method) switch
                {
                    Method.BlockBootstrap => models.BlockBootstrap(session.Get(block)),
                    Method.Normal => models.Normal(),
                    Method.T => models.StudentT(session.Token),
                    Method.Gbm => models.GeometricBrownian(),
                    Method.Garch => models.GarchFiltered(session.Token),
                    _ => models.Bootstrap(),
                }
            );
    }

    private Action<ScenarioWriter> Drawn(Session session, ScenarioModel source)
    {
        DrawOptions options = draws.Read(session);
        session.NoteAll(source.Notices);
        session.Terminal.Say(
            Invariant(
                $"Drawing {options.Count} scenarios of {source.Assets.Count} asset(s), with the seed {options.Seed}."
            )
        );
        return writer => writer.Write(source, options, session.Token);
    }

    private Action<ScenarioWriter> Scaled(Session session, ScenarioSet scenarios, DataKind kind) =>
        Listed(
            session,
            scenarios,
            kind,
            "changes nothing, since --method scaled gives one scenario per row of the history. Remove it."
        );

    private Action<ScenarioWriter> Listed(Session session, ScenarioSet scenarios, DataKind kind, string nothingDrawn)
    {
        draws.RefuseFlags(session, nothingDrawn);
        session.Terminal.Say(
            Invariant($"Listing all {scenarios.Count} scenarios of {scenarios.Assets.Count} ")
                + Invariant($"asset(s){(scenarios.IsSample ? "" : ", with their probabilities")}.")
        );
        return writer => writer.Write(scenarios, kind);
    }
}
