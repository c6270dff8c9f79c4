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
        OutputFile? file = ReadOutputFile(session);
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

        Action<ScenarioWriter> write = Prepare(session);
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

    // Null for standard output.
    private OutputFile? ReadOutputFile(Session session)
    {
        if (session.Get(path) is not { } name || name == "-")
        {
            return null;
        }

        if (Path.GetExtension(name).ToLowerInvariant() is not (".csv" or ".txt" or ""))
        {
            throw new InputException($"--out {name}: scenarios are written as CSV. Give a name that ends in .csv.");
        }

        return session.Writes(path.Name, name);
    }

    // Reads and fits everything that can be refused, and returns the step that writes the scenarios.
    private Action<ScenarioWriter> Prepare(Session session)
    {
        if (session.Get(model) is { } modelFile)
        {
            return FromModel(session, modelFile);
        }

        return session.Get(positions) is { } positionsFile
            ? FromPositions(session, positionsFile)
            : FromHistory(session);
    }

    private Action<ScenarioWriter> FromModel(Session session, string file)
    {
        if (input.HasFiles(session))
        {
            throw new InputException("--model needs no history. Remove the files of prices, or --model.");
        }

        const string Reason = "is for a history, and --model needs none. Remove it.";
        input.RefuseFlags(session, Reason);
        session.RefuseAll([method, horizon], Reason);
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
        Method chosen = session.Get(method) ?? Method.Gbm;
        if (chosen is not (Method.Gbm or Method.Scaled))
        {
            throw new InputException(
                "--method: positions are repriced under gbm (Monte Carlo) or scaled (historical). "
                    + "Choose one of the two."
            );
        }

        PricedBook priced = book.Read(session, file);
        bool inReturns = session.Get(asReturns);
        session.Note(
            $"Each column is {(inReturns ? "the return" : "the profit")} on one long unit of a position; "
                + "quantities are not applied."
        );
        if (chosen == Method.Gbm)
        {
            return Drawn(session, priced.MonteCarloModel(inReturns));
        }

        return Scaled(session, priced.HistoricalScenarios(inReturns), inReturns ? DataKind.Returns : DataKind.Pnl);
    }

    private Action<ScenarioWriter> FromHistory(Session session)
    {
        if (!input.HasFiles(session))
        {
            throw new InputException(
                "Nothing to simulate from. Name a file of prices or returns, or give --model or --positions."
            );
        }

        ScenarioData data = input.Read(session);
        var models = new HistoryModels(data.Scenarios, session.Get(horizon) ?? 1, data.Kind)
        {
            Threads = draws.Read(session).Threads,
        };
        return session.Get(method) switch
        {
            Method.Scaled => Scaled(session, models.Scaled(), data.Kind),
            Method.BlockBootstrap => Drawn(session, models.BlockBootstrap(session.Get(block))),
            Method.Normal => Drawn(session, models.Normal()),
            Method.T => Drawn(session, models.StudentT(session.Token)),
            Method.Gbm => Drawn(session, models.GeometricBrownian()),
            Method.Garch => Drawn(session, models.GarchFiltered(session.Token)),
            _ => Drawn(session, models.Bootstrap()),
        };
    }

    private Action<ScenarioWriter> Drawn(Session session, ScenarioModel source)
    {
        DrawOptions options = draws.Read(session);
        session.NoteAll(source.Notices);
        string size = Invariant($"{options.Count} scenarios of {source.Assets.Count} asset(s)");
        session.Terminal.Say(Invariant($"Drawing {size}, with the seed {options.Seed}."));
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
        string size = Invariant($"{scenarios.Count} scenarios of {scenarios.Assets.Count} asset(s)");
        session.Terminal.Say($"Listing all {size}{(scenarios.IsSample ? "" : ", with their probabilities")}.");
        return writer => writer.Write(scenarios, kind);
    }
}
