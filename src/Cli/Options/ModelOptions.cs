using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Data;
using PortfolioOpt.Measures.Estimates;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>What is known about returns: a history, forecasts (<c>--means</c>, <c>--covariance</c>), or both.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="offersSample">Whether the bundled sample is read where no file is named.</param>
internal sealed class ModelOptions(Command command, bool offersSample = false)
{
    private readonly EstimateOptions estimates = new(command);
    private readonly InputOptions input = new(command);

    /// <summary>The measures that the data allow, where these are not the usual ones.</summary>
    public string? DefaultRisk(Session session) => OnForecastsAlone(session) ? "volatility" : null;

    /// <inheritdoc cref="EstimateOptions.Titled"/>
    public NamedMeasure[] Titled(Session session, NamedMeasure[] measures) => estimates.Titled(session, measures);

    /// <summary>Reads the data, and tells the user what makes them less telling than they look.</summary>
    /// <param name="session">The run.</param>
    /// <param name="measures">The measures that will be computed.</param>
    /// <param name="mandateOf">Gives the mandate once the assets are known; long only if null.</param>
    /// <param name="options">How to solve.</param>
    public PortfolioProblem Read(
        Session session,
        IReadOnlyList<NamedMeasure> measures,
        Func<AssetList, Mandate>? mandateOf = null,
        SolveOptions? options = null
    ) => ReadStated(session, measures, mandateOf, options).Problem;

    /// <summary>As <see cref="Read"/>, with the recipe and the history that the problem was made from.</summary>
    public StatedProblem ReadStated(
        Session session,
        IReadOnlyList<NamedMeasure> measures,
        Func<AssetList, Mandate>? mandateOf,
        SolveOptions? options
    )
    {
        estimates.Check(session, measures, hasHistory: !OnForecastsAlone(session));
        ScenarioSet? history = OnForecastsAlone(session) ? null : ReadHistory(session);
        (ProblemRecipe recipe, ReturnBeliefs beliefs) = history is null
            ? (new ProblemRecipe(), ReadForecasts(session, measures))
            : estimates.ForHistory(session, history, measures);
        Mandate mandate = mandateOf?.Invoke(beliefs.Assets) ?? new Mandate(Constraints.LongOnly);
        recipe = recipe with
        {
            Constraints = mandate.Constraints,
            CostRate = mandate.CostRate,
            HoldingPeriod = mandate.HoldingPeriod,
            Options = options ?? new(),
        };
        PortfolioProblem problem = recipe.Complete(beliefs, mandate.Current, mandate.OtherHoldings);

        CostOptions.Tell(session, mandate);
        session.NoteAll(problem.Notices);
        if (problem.Scenarios is { } scenarios)
        {
            session.NoteAll(measures.Select(each => each.Measure.WarnAbout(scenarios)));
        }

        return new StatedProblem(problem, recipe, history);
    }

    private bool OnForecastsAlone(Session session) =>
        !input.HasFiles(session) && (estimates.MeansPath(session) ?? estimates.CovariancePath(session)) is not null;

    private ScenarioSet ReadHistory(Session session)
    {
        ReadOptions settings = estimates.IncludingBenchmark(session, input.Settings(session));
        ScenarioData data =
            offersSample && !input.HasFiles(session)
                ? session.Use(SampleData.Read(settings, session.Token))
                : input.Read(session, settings);
        return data.Scenarios;
    }

    private ReturnBeliefs ReadForecasts(Session session, IReadOnlyList<NamedMeasure> measures)
    {
        string? meansPath = estimates.MeansPath(session);
        string? covariancePath = estimates.CovariancePath(session);
        if (meansPath is null || covariancePath is null)
        {
            throw new InputException(
                "With no history, --means and --covariance are both needed. "
                    + "Give both, or name a file of prices or returns."
            );
        }

        input.RefuseHistoryFlags(session, "is about reading a history, and none is named. Remove it, or name a file.");
        if (measures.FirstOrDefault(each => each.Measure is not Volatility) is { } other)
        {
            throw new InputException(
                $"The measure {other.Key} needs scenarios; --means and --covariance only give volatility. "
                    + "Name a file of prices or returns."
            );
        }

        ReturnBeliefs beliefs = estimates.ReadForecasts(session);
        AssetList assets = beliefs.Assets;
        string summary = $"{meansPath}, {covariancePath}: means and covariance of {assets.Count} assets.";
        session.Use(new InputSource(summary, assets, 0, Units.Fractions, IsSynthetic: false));
        session.Use(assets, new EstimatesUsed(measures) { MeansFile = meansPath, CovarianceFile = covariancePath });
        return beliefs;
    }
}
