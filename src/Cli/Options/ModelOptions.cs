using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Data;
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

    /// <summary>The measures under the titles that they have against any benchmark.</summary>
    public NamedMeasure[] Titled(Session session, NamedMeasure[] measures) =>
        Array.ConvertAll(measures, each =>
            each with
            {
                Title = each.Measure.TitleAgainst(estimates.Benchmark(session)),
            }
        );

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
    )
    {
        estimates.Check(session, measures, hasHistory: !OnForecastsAlone(session));
        mandateOf ??= _ => new Mandate(Constraints.LongOnly);
        PortfolioProblem problem = OnForecastsAlone(session)
            ? FromForecasts(session, measures, mandateOf, options ?? new())
            : estimates.Read(session, ReadHistory(session), measures, mandateOf, options ?? new());
        session.NoteAll(problem.Notices);
        if (problem.Scenarios is { } scenarios)
        {
            session.NoteAll(measures.Select(each => each.Measure.WarnAbout(scenarios)));
        }

        return problem;
    }

    private bool OnForecastsAlone(Session session) =>
        !input.HasFiles(session) && (estimates.MeansPath(session) ?? estimates.CovariancePath(session)) is not null;

    private ScenarioSet ReadHistory(Session session)
    {
        ReadOptions settings = input.Settings(session);
        if (settings.Assets is { } chosen && estimates.Benchmark(session) is { } benchmark)
        {
            settings = settings with { Assets = [.. chosen.Union([benchmark])] };
        }

        return (
            offersSample && !input.HasFiles(session)
                ? session.Use(SampleData.Read(settings, session.Token))
                : input.Read(session, settings)
        ).Scenarios;
    }

    private PortfolioProblem FromForecasts(
        Session session,
        IReadOnlyList<NamedMeasure> measures,
        Func<AssetList, Mandate> mandateOf,
        SolveOptions options
    )
    {
        if (
            estimates.MeansPath(session) is not { } meansPath
            || estimates.CovariancePath(session) is not { } covariancePath
        )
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

        AssetVector expected = session.ReadFile(meansPath, AssetVectorFile.Read, DialectOptions.Means);
        CovarianceMatrix matrix = session
            .ReadFile(covariancePath, CovarianceFile.Read, DialectOptions.Covariance)
            .AlignTo(expected.Assets, covariancePath);
        session.Use(
            new InputSource(
                $"{meansPath}, {covariancePath}: means and covariance of {expected.Count} assets.",
                expected.Assets,
                0,
                Units.Fractions,
                IsSynthetic: false
            )
        );
        session.Use(expected.Assets, new Basis(measures) { MeansFile = meansPath, CovarianceFile = covariancePath });
        (Constraints constraints, AssetVector? current, double costRate) = mandateOf(expected.Assets);
        return new PortfolioProblem(expected, matrix)
        {
            Constraints = constraints,
            Current = current,
            CostRate = costRate,
            Options = options,
        };
    }
}
