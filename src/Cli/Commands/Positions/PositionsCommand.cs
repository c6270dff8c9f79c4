using System.CommandLine;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Reports.Positions;

namespace PortfolioOpt.Cli.Commands;

/// <summary>
/// <c>positions</c>: the VaR, ES and expectile of stocks, currencies and options, in money and by each method.
/// </summary>
internal sealed class PositionsCommand : PortoptCommand
{
    private const int DefaultDraws = 100_000;
    private const double DefaultConfidence = 0.95;

    private readonly Argument<string?> file = new("POSITIONS")
    {
        Description = "The positions file. The files after it are the history of its factors.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly BookOptions book;
    private readonly RiskOptions risk;
    private readonly Option<RiskMethod?> method;
    private readonly Option<double?> confidence;
    private readonly DrawFlags draws;

    public PositionsCommand()
        : base(
            "positions",
            "Give the risk of stocks, currencies and options, in money.",
            "portopt positions samples/call-option.json",
            "portopt positions book.json prices.csv --risk var:1%,es:2.5% --horizon-days 1"
        )
    {
        Arguments.Add(file);
        book = new BookOptions(this, new InputOptions(this));
        risk = new RiskOptions(this, "var,es,expectile");
        method = this.AddChoice<RiskMethod>("--method", "One method, in place of all.");
        draws = new DrawFlags(this, DefaultDraws);
        confidence = this.AddNumber(
            "--confidence",
            "LEVEL",
            "The confidence of the Monte Carlo interval for VaR; 95% by default.",
            level => level is >= 0.5 and <= 0.9999,
            "is not from 0.5 to 0.9999. Write it like 0.95 or 95%."
        );
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] measures = risk.Read(session);
        RiskMethod[] methods = session.Get(method) is { } one ? [one] : Enum.GetValues<RiskMethod>();
        bool isDrawn = methods.Contains(RiskMethod.MonteCarlo);
        if (!isDrawn)
        {
            draws.RefuseFlags(session, "is for --method monte-carlo. Remove it.");
        }

        if (!isDrawn || !measures.Any(each => each.Measure is ValueAtRisk))
        {
            session.Refuse(confidence, "is for the VaR of --method monte-carlo. Remove it.");
        }

        if (session.Get(file) is not { } path)
        {
            throw new InputException("No file is named. Give a positions file, such as samples/call-option.json.");
        }

        PricedBook priced = book.Read(session, path);
        var risks = new BookRisk(priced, measures.Select(each => each.Measure))
        {
            Draws = draws.Read(session),
            Confidence = session.Get(confidence) ?? DefaultConfidence,
        };
        UseAsData(session, priced, scenarios: isDrawn ? risks.Draws.Count : 0);
        MethodRisk[] rows = Array.ConvertAll(methods, each => risks.By(each, session.Token));
        if (rows is [{ Applies: false } only])
        {
            throw new NoAnswerException(
                $"--method {EnumName.Of(only.Method)}: {only.Notes[0]} Remove --method to see the methods that apply."
            );
        }

        session.NoteAll(
            rows.SelectMany(row => row.Notes, (row, note) => $"{PositionsResult.TitleOf(row.Method)}: {note}")
        );
        return new PositionsResult(priced, rows, measures, risks.Draws.Count);
    }

    // The positions take the place of their factors' history as the data of the run.
    private static void UseAsData(Session session, PricedBook priced, int scenarios)
    {
        string counts = Invariant($"{priced.Positions.Count} position(s) on {priced.Factors.Count} factor(s)");
        var names = new AssetList(priced.Positions.Select(each => each.Position.Name));
        bool isSynthetic = session.Source?.IsSynthetic == true;
        session.Use(new InputSource($"{priced.Book.Source}: {counts}.", names, scenarios, Units.Money, isSynthetic));
    }
}
