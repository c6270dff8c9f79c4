using System.CommandLine;
using PortfolioOpt.Analysis;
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
    public NamedMeasure[] Objectives(Session session, string? fallback = null) =>
        model.Titled(session, risk.Read(session, fallback ?? DefaultRisk(session)));

    /// <summary>The objectives, and those of some further measures that are not among them.</summary>
    public (NamedMeasure[] Objectives, NamedMeasure[] Judges) ObjectivesAndJudges(Session session, string[] judges)
    {
        string? fallback = DefaultRisk(session);
        int count = risk.KeysOf(session, fallback).Length;
        NamedMeasure[] all = model.Titled(session, risk.Read(session, fallback, judges));
        return (all[..count], all[count..]);
    }

    public PortfolioProblem Read(Session session, IReadOnlyList<NamedMeasure> objectives, bool drawsAtRandom = false) =>
        ReadStated(session, objectives, judges: [], drawsAtRandom).Problem;

    /// <summary>The problem with what it was made from, for objectives and for measures that only judge.</summary>
    public StatedProblem ReadStated(
        Session session,
        IReadOnlyList<NamedMeasure> objectives,
        IReadOnlyList<NamedMeasure> judges,
        bool drawsAtRandom
    )
    {
        session.Record("Measures", string.Join(", ", objectives.Select(each => each.Title)));
        SolveOptions options = solver.Read(session, objectives, limits.LimitsHoldings(session), drawsAtRandom);
        NamedMeasure[] measures = [.. objectives, .. judges, .. model.Titled(session, limits.Capped(session))];
        session.AssetUse = session.AssetUse with { ChoosesWeights = true };
        return model.ReadStated(session, measures, assets => limits.Read(session, assets), options);
    }

    /// <summary>
    /// The default objectives without var, where <c>--risk</c> is not given and the other flags bar var; otherwise
    /// null. The user is told why.
    /// </summary>
    public static string? DefaultRiskUnder(
        Session session,
        RiskOptions risk,
        MandateOptions limits,
        SolverOptions solver
    )
    {
        if (risk.IsGiven(session) || WhatBarsValueAtRisk(session, limits, solver) is not { } cause)
        {
            return null;
        }

        session.Note($"var is left out of the default --risk, because it cannot be minimised {cause}.");
        return "volatility,es,fh";
    }

    private string? DefaultRisk(Session session) =>
        model.DefaultRisk(session) ?? DefaultRiskUnder(session, risk, limits, solver);

    private static string? WhatBarsValueAtRisk(Session session, MandateOptions limits, SolverOptions solver)
    {
        bool capsRisk = limits.Capped(session).Length > 0;
        bool limitsHoldings = limits.LimitsHoldings(session);
        if (capsRisk && limitsHoldings)
        {
            return "under --limit and limits on holdings at once";
        }

        bool isExactUnderEither = (capsRisk || limitsHoldings) && solver.IsExact(session);
        return isExactUnderEither ? "exactly under --limit or limits on holdings" : null;
    }
}
