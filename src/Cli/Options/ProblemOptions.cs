using System.CommandLine;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>Every flag that states an optimization problem: measures, limits, solver settings and data.</summary>
internal sealed class ProblemOptions(Command command, bool offersSample = false)
{
    private readonly RiskOptions risk = new(command);
    private readonly ConstraintOptions limits = new(command);
    private readonly SolverOptions solver = new(command);
    private readonly ModelOptions model = new(command, offersSample);

    /// <summary>The objectives. <paramref name="fallback"/> replaces the usual ones where <c>--risk</c> is not given.</summary>
    public NamedMeasure[] Objectives(Session session, string? fallback = null) => risk.Read(session, fallback ?? model.DefaultRisk(session));

    public PortfolioProblem Read(Session session, IReadOnlyList<NamedMeasure> objectives, bool drawsAtRandom = false)
    {
        session.Record("Measures", string.Join(", ", objectives.Select(each => each.Title)));
        return model.Read(session, objectives, assets => limits.Read(session, assets), solver.Read(session, objectives, drawsAtRandom));
    }
}
