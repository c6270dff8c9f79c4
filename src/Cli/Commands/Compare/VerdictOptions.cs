using System.CommandLine;
using PortfolioOpt.Analysis;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>--folds</c>, <c>--unordered</c> and <c>--judge</c>: how the objectives are judged.</summary>
internal sealed class VerdictOptions(Command command)
{
    private const int MostFolds = 100_000;

    private readonly Option<int?> folds = command.AddInteger(
        "--folds",
        "The blocks of rows that are held out in turn. Default 5; 0 for none.",
        0,
        MostFolds
    );
    private readonly Option<bool> unordered = command.AddSwitch(
        "--unordered",
        "The rows have no order in time: random blocks, and no walk forward."
    );
    private readonly Option<string[]?> judges = command.AddFlag(
        "--judge",
        "A,B,...",
        "Further measures that judge every portfolio and are not minimised.",
        RiskOptions.Keys
    );

    public string[] Judges(Session session) => session.Get(judges) ?? [];

    /// <summary>Whether the flags ask for held-out blocks, and so for random resamples.</summary>
    public bool HoldsOut(Session session) => session.Get(folds) != 0;

    /// <summary>The blocks; null where none are wanted, or no output would show them.</summary>
    public HeldOutOptions? Read(Session session)
    {
        var options = new HeldOutOptions { Unordered = session.Get(unordered) };
        int count = session.Get(folds) ?? options.Folds;
        session.Record("Held-out blocks", Invariant($"{count}"));
        if (count == 1)
        {
            session.Refuse(folds, "1 would hold out every row, and leave none to fit. Give 2 or more, or 0 for none.");
        }

        if (count == 0)
        {
            session.Refuse(unordered, "says how to hold rows out, and --folds 0 holds out none. Remove one of them.");
            return null;
        }

        if (WritesOnlyCsv(session))
        {
            session.Note("CSV holds only the frontiers, in sample. For the verdict, use a table, JSON or --report.");
            return null;
        }

        return options with
        {
            Folds = count,
        };
    }

    private static bool WritesOnlyCsv(Session session)
    {
        Format? format = session.Get((Option<Format?>)session.Find("--format")!);
        string? path = session.Get((Option<string?>)session.Find("--out")!);
        bool isCsv = format == Format.Csv || path?.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) == true;
        return isCsv && !session.Has(session.Find("--report")!);
    }
}
