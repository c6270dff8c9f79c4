using System.CommandLine;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Reports.Gambles;

namespace PortfolioOpt.Cli.Commands;

/// <summary>
/// <c>gamble</c>: the risk of a stated distribution, a tree or one asset's history, and what playing it again and again
/// does to wealth.
/// </summary>
internal sealed class GambleCommand : PortoptCommand
{
    private const int MostListed = 8;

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
        Gamble[] gambles = Array.ConvertAll(source.Read(session, measures), gamble =>
            gamble with
            {
                Distribution = costs.ApplyTo(gamble.Distribution),
            }
        );
        session.Note(
            costs == new TradingCosts()
                ? null
                : Invariant($"All figures are after a fixed cost of {costs.Fixed} and ")
                    + Invariant($"{100 * costs.Proportional:G6}% of the size of each gain or loss.")
        );
        GambleRow[] rows = Array.ConvertAll(gambles, gamble => new GambleRow(
            gamble,
            Score(session, gamble.Distribution, measures)
        ));
        session.NoteAll(
            rows.SelectMany(row => row.Scores.Notes, (row, note) => (row.Gamble.Name, Note: note))
                .GroupBy(each => each.Note, each => each.Name)
                .Select(same => gambles[0].Node is null ? same.Key : $"{Listed([.. same])}: {same.Key}")
        );
        return new GambleResult(rows, measures, session.Source?.Units, play.Simulate(session, gambles[0].Distribution));
    }

    private static string Listed(string[] nodes) =>
        string.Join(", ", nodes.Take(MostListed))
        + (nodes.Length > MostListed ? Invariant($" and {nodes.Length - MostListed} more") : "");

    // A measure that is not defined for the gamble gets a note, so that the others are still given.
    private static Scores Score(Session session, Distribution gamble, NamedMeasure[] measures)
    {
        List<string> notes = [];
        double[] values = Array.ConvertAll(measures, each =>
        {
            session.Token.ThrowIfCancellationRequested();
            try
            {
                double value = each.Measure.Evaluate(gamble);
                notes.AddRange(
                    double.IsFinite(value) ? [] : [each.Measure.Explain(gamble) ?? $"{each.Title} has no finite value."]
                );
                return value;
            }
            catch (InputException undefined)
            {
                notes.Add(undefined.Message);
                return double.NaN;
            }
        });
        return Array.TrueForAll(values, double.IsNaN)
            ? throw new NoAnswerException(string.Join(' ', notes))
            : new Scores(values, [.. notes]);
    }
}
