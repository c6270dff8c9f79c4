using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Diversification;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>diversify bonds</c>: each measure against the number of independent bonds.</summary>
internal sealed class BondsCommand : PortoptCommand
{
    private const int DefaultBonds = 100;
    private const int MostBonds = 100_000;

    private readonly Option<int?> maxBonds;
    private readonly Option<double?> defaultProbability;
    private readonly Option<double?> coupon;
    private readonly Option<double?> recovery;
    private readonly RiskOptions risk;
    private readonly ThreadsOption threads;

    public BondsCommand()
        : base(
            "bonds",
            "Risk against the number of independent bonds, exactly, with its false minima.",
            "portopt diversify bonds --max-bonds 400 --risk var:1%,es:1% --report bonds.html"
        )
    {
        maxBonds = this.AddInteger("--max-bonds", "The largest number of bonds. Default 100.", 1, MostBonds);
        defaultProbability = this.AddNumber(
            "--default-probability",
            "P",
            "The chance that a bond defaults. Default 0.007."
        );
        coupon = this.AddNumber("--coupon", "X", "The return of a bond that does not default. Default 0.05.");
        recovery = this.AddNumber("--recovery", "X", "The share of the principal that a default leaves. Default 0.");
        risk = new RiskOptions(this, $"{RiskOptions.Default},es:0.01,var:0.01");
        threads = new ThreadsOption(this);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        IndependentBonds bonds = ReadBonds(session);
        NamedMeasure[] measures = risk.Read(session);
        session.Record("Measures", string.Join(", ", measures.Select(each => each.Title)));
        RiskMeasure[] risks = Array.ConvertAll(measures, each => each.Measure);
        int count = session.Get(maxBonds) ?? DefaultBonds;
        IReadOnlyList<BondCurve> curves = ProgressBar.Run(session.Terminal, bar =>
            BondCurve.Of(bonds, risks, count, bar.For("Bonds"), session.Token)
        );
        var study = new BondStudy(bonds, curves);
        session.NoteAll(study.Notes);
        return new BondsResult(study, measures, Optimize(session, bonds, measures));
    }

    // What each optimizer makes of the bonds. A measure that cannot be minimised gets a note.
    private static List<(NamedMeasure, BondChoice)> Optimize(
        Session session,
        IndependentBonds bonds,
        NamedMeasure[] measures
    )
    {
        List<(NamedMeasure, BondChoice)> choices = [];
        foreach (NamedMeasure measure in measures)
        {
            try
            {
                choices.Add((measure, BondChoice.Of(bonds, measure.Measure, cancellationToken: session.Token)));
            }
            catch (Exception failure) when (failure is NoSolutionException or InputException)
            {
                session.Note($"No optimized portfolio for {measure.Key}. {failure.Message}");
            }
        }

        return choices;
    }

    private IndependentBonds ReadBonds(Session session)
    {
        var defaults = new IndependentBonds();
        return new IndependentBonds(
            session.Get(defaultProbability) ?? defaults.DefaultProbability,
            session.Get(coupon) ?? defaults.Coupon,
            session.Get(recovery) ?? defaults.Recovery
        )
        {
            Threads = threads.Read(session),
        };
    }
}
