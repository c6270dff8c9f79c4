using System.CommandLine;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>Every flag that states an optimization problem: measures, limits, solver settings and data.</summary>
internal sealed class ProblemOptions(Command command, bool offersSample = false)
{
    private readonly RiskOptions risk = new(command);
    private readonly MandateOptions limits = new(command);
    private readonly SolverOptions solver = new(command);
    private readonly ModelOptions model = new(command, offersSample);

    /// <summary>
    /// The objectives. <paramref name="fallback"/> replaces the usual ones where <c>--risk</c> is not given.
    /// </summary>
    public NamedMeasure[] Objectives(Session session, string? fallback = null)
    {
        fallback ??= model.DefaultRisk(session);
        if (fallback is null && !risk.IsGiven(session) && BarsValueAtRisk(session, limits, solver) is { } cause)
        {
            fallback = "volatility,es,fh";
            session.Note($"var is left out of the default --risk, because it cannot be minimised {cause}.");
        }

        return model.Titled(session, risk.Read(session, fallback));
    }

    public PortfolioProblem Read(Session session, IReadOnlyList<NamedMeasure> objectives, bool drawsAtRandom = false)
    {
        session.Record("Measures", string.Join(", ", objectives.Select(each => each.Title)));
        SolveOptions options = solver.Read(session, objectives, limits.LimitsHoldings(session), drawsAtRandom);
        return model.Read(
            session,
            [.. objectives, .. model.Titled(session, limits.Capped(session))],
            assets => limits.Read(session, assets),
            options
        );
    }

    /// <summary>Why var cannot be minimised under these flags; null if it can.</summary>
    public static string? BarsValueAtRisk(Session session, MandateOptions limits, SolverOptions solver) =>
        (limits.Capped(session).Length > 0, limits.LimitsHoldings(session)) switch
        {
            (true, true) => "under --limit and limits on holdings at once",
            (false, false) => null,
            _ => solver.IsExact(session) ? "exactly under --limit or limits on holdings" : null,
        };
}
