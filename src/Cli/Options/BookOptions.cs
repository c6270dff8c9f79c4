using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;

namespace PortfolioOpt.Cli.Options;

/// <summary>Reads a positions file and the history of its factors.</summary>
internal sealed class BookOptions(Command command, InputOptions input)
{
    private readonly Option<double?> days = command.AddFlag<double?>(
        "--horizon-days",
        "DAYS",
        "The horizon of the positions, in place of the one in their file.",
        text => Positive(text)
    );
    private readonly Option<double?> periods = command.AddFlag<double?>(
        "--periods-per-year",
        "N",
        "The periods of the positions' history in a year; by its dates otherwise.",
        text => Positive(text)
    );

    public void RefuseFlags(Session session, string reason)
    {
        session.Refuse(days, reason);
        session.Refuse(periods, reason);
    }

    public PricedBook Read(Session session, string path)
    {
        Book book = session.ReadFile(path, (file, notices) =>
            PositionsFile.Read(file, notices, new ReadOptions { StandardInput = session.Terminal.Input })
        );
        if (!input.HasFiles(session))
        {
            const string Reason = "is about a history, and none is named. Remove it, or add a file of prices.";
            input.RefuseFlags(session, Reason);
            session.Refuse(periods, Reason);
        }

        var priced = new PricedBook(
            book with
            {
                HorizonDays = session.Get(days) ?? book.HorizonDays,
            },
            input.HasFiles(session) ? History(session, book) : null,
            session.Get(periods)
        );
        session.NoteAll(priced.Notices);
        return priced;
    }

    private static double Positive(string text) =>
        Flag.Number(text) is var value and > 0
            ? value
            : throw new InputException($"'{text}' is not above 0. Write it like 10.");

    // Only the factors are read, so that gaps in other assets cost no rows.
    private ScenarioData History(Session session, Book book)
    {
        ReadOptions settings = input.Settings(session);
        try
        {
            return input.Read(
                session,
                settings with
                {
                    Assets = settings.Assets ?? [.. book.Positions.Select(position => position.Factor).Distinct()],
                }
            );
        }
        catch (InputException refusal)
            when (settings.Assets is null && refusal.Message.StartsWith("--assets", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{book.Source}, field 'factors', in the history{refusal.Message["--assets".Length..]}",
                refusal
            );
        }
    }
}
