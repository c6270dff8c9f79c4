using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;

namespace PortfolioOpt.Cli.Options;

/// <summary>Reads a positions file and the history of its factors.</summary>
internal sealed class BookOptions(Command command, InputOptions input)
{
    private const string NotPositive = "is not above 0. Write it like 10.";

    private readonly Option<double?> days = command.AddNumber(
        "--horizon-days",
        "DAYS",
        "The horizon of the positions, in place of the one in their file.",
        value => value > 0,
        NotPositive
    );
    private readonly Option<double?> periods = command.AddNumber(
        "--periods-per-year",
        "N",
        "The periods of the positions' history in a year; by its dates otherwise.",
        value => value > 0,
        NotPositive
    );

    public void RefuseFlags(Session session, string reason) => session.RefuseAll([days, periods], reason);

    public PricedBook Read(Session session, string path)
    {
        var settings = new ReadOptions { StandardInput = session.Terminal.Input };
        Book book = session.ReadFile(path, (file, notices) => PositionsFile.Read(file, notices, settings));
        if (!input.HasFiles(session))
        {
            const string Reason = "is about a history, and none is named. Remove it, or add a file of prices.";
            input.RefuseFlags(session, Reason);
            session.Refuse(periods, Reason);
        }

        book = book with { HorizonDays = session.Get(days) ?? book.HorizonDays };
        ScenarioData? history = input.HasFiles(session) ? ReadHistory(session, book) : null;
        var priced = new PricedBook(book, history, session.Get(periods));
        session.NoteAll(priced.Notices);
        return priced;
    }

    // Only the factors are read, so that gaps in other assets cost no rows.
    private ScenarioData ReadHistory(Session session, Book book)
    {
        const string AssetsFlag = "--assets";
        ReadOptions settings = input.Settings(session);
        if (settings.Assets is not null)
        {
            return input.Read(session, settings);
        }

        try
        {
            string[] factors = [.. book.Positions.Select(position => position.Factor).Distinct()];
            return input.Read(session, settings with { Assets = factors });
        }
        catch (InputException refusal) when (refusal.Message.StartsWith(AssetsFlag, StringComparison.Ordinal))
        {
            // The user gave no such flag: the names came from the positions file.
            string cause = refusal.Message[AssetsFlag.Length..];
            throw new InputException($"{book.Source}, field 'factors', in the history{cause}", refusal);
        }
    }
}
