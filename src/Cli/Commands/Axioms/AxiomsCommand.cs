using System.CommandLine;
using PortfolioOpt.Measures.Axioms;
using PortfolioOpt.Reports.Axioms;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>axioms</c>: a search for positions on which a measure breaks an axiom.</summary>
internal sealed class AxiomsCommand : PortoptCommand
{
    private static readonly AxiomSearch Defaults = new();

    private readonly RiskOptions risk;
    private readonly Option<int?> trials;
    private readonly Option<int?> seed;

    public AxiomsCommand()
        : base(
            "axioms",
            "Search for small positions on which a measure breaks an axiom of risk.",
            "portopt axioms",
            "portopt axioms --risk var:1%,expectile --trials 100000"
        )
    {
        risk = new RiskOptions(this, RiskOptions.Default, Enum.GetValues<QuantileConvention>());
        trials = this.AddInteger(
            "--trials",
            $"The cases to try for each axiom; {Defaults.Trials} by default.",
            1,
            AxiomSearch.MostTrials
        );
        seed = this.AddInteger("--seed", $"The seed of the cases; {Defaults.Seed} by default.", 0, int.MaxValue);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] measures = risk.Read(session);
        var search = new AxiomSearch
        {
            Trials = session.Get(trials) ?? Defaults.Trials,
            Seed = session.Get(seed) ?? Defaults.Seed,
        };
        List<(NamedMeasure, IReadOnlyList<AxiomResult>)> rows = [];
        ProgressBar.Run(session.Terminal, bar =>
        {
            foreach (NamedMeasure each in measures)
            {
                bar.Report(each.Title, (double)rows.Count / measures.Length);
                rows.Add((each, search.Test(each.Measure, session.Token)));
            }
        });
        return new AxiomsResult(search, [.. rows]);
    }
}
