using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Reports.Gambles;

namespace PortfolioOpt.Cli.Commands;

/// <summary>
/// <c>gamble</c>: the risk of a stated distribution, a tree or one asset's history, and what playing it again and again
/// does to wealth.
/// </summary>
internal sealed class GambleCommand : PortoptCommand
{
    private readonly GambleOptions source;
    private readonly RiskOptions risk;
    private readonly Option<double?> fixedCost;
    private readonly Option<double?> proportionalCost;
    private readonly PlayOptions play;

    public GambleCommand()
        : base(
            "gamble",
            "Measure the risk of a stated distribution, and simulate playing it again and again.",
            "portopt gamble --outcomes 120,-100 --risk fh,aumann-serrano",
            "portopt gamble --uniform -100,150 --fixed-cost 5",
            "portopt gamble --tree tree.csv --risk fh",
            "portopt gamble --outcomes 120,-100 --simulate --report shares.html",
            "portopt gamble prices.csv --assets AAA --simulate"
        )
    {
        risk = new RiskOptions(this);
        fixedCost = this.AddFlag<double?>(
            "--fixed-cost",
            "AMOUNT",
            "A cost of each play, in the unit of the gamble.",
            text => new TradingCosts(Flag.Number(text)).Fixed
        );
        proportionalCost = this.AddFlag<double?>(
            "--proportional-cost",
            "RATE",
            "A cost as a share of the size of each gain or loss.",
            text => new TradingCosts(0, Flag.Number(text)).Proportional
        );
        play = new PlayOptions(this);
        source = new GambleOptions(this);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] measures = risk.Read(session);
        var costs = new TradingCosts(session.Get(fixedCost) ?? 0, session.Get(proportionalCost) ?? 0);
        Gamble AfterCosts(Gamble gamble) => gamble with { Distribution = costs.ApplyTo(gamble.Distribution) };
        Gamble[] gambles = Array.ConvertAll(source.Read(session, measures), AfterCosts);
        if (costs != new TradingCosts())
        {
            session.Note(
                Invariant($"All figures are after a fixed cost of {costs.Fixed} and ")
                    + $"{Units.StatedPercent(costs.Proportional)} of the size of each gain or loss."
            );
        }

        GambleRow[] rows = Array.ConvertAll(gambles, gamble => Score(session, gamble, measures));
        TellNotes(session, rows);
        var drawdowns = new DrawdownFormats(measures, session.Source?.Units ?? Units.Money);
        session.NoteAll(drawdowns.Sentences([(rows[0].Gamble.Name, rows[0].Scores)]));

        Distribution root = gambles[0].Distribution;
        PlayResult? played = play.Simulate(session, root);
        bool needsRiskiness = played is not null || measures.Any(each => each.Measure is FosterHart);
        Riskiness? riskiness = needsRiskiness ? new FosterHart().Solve(root) : null;
        return new GambleResult(rows, measures, session.Source?.Units, riskiness, played);
    }

    private static GambleRow Score(Session session, Gamble gamble, NamedMeasure[] measures)
    {
        RiskScores scores = RiskScores.Of(gamble.Distribution, measures, session.Token);
        if (Array.TrueForAll(scores.Values, double.IsNaN))
        {
            throw new NoAnswerException(string.Join(' ', scores.Notes));
        }

        return new GambleRow(gamble, scores);
    }

    // Each distinct note once; for a tree, with the nodes that it is about.
    private static void TellNotes(Session session, GambleRow[] rows)
    {
        bool isTree = rows[0].Gamble.Node is not null;
        var notes = rows.SelectMany(row => row.Scores.Notes, (row, note) => (row.Gamble.Name, note));
        session.NoteGrouped(notes, (nodes, note) => isTree ? $"{Prose.ShortList(nodes)}: {note}" : note);
    }
}
