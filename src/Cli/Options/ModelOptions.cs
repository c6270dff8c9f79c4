using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>What is known about returns: a history, forecasts (<c>--means</c>, <c>--covariance</c>), or both.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="offersSample">Whether the bundled sample is read where no file is named.</param>
internal sealed class ModelOptions(Command command, bool offersSample = false)
{
    private readonly Option<string?> means = command.AddText("--means", "FILE", "Your own expected returns, as asset,mean rows.");
    private readonly Option<string?> covariance = command.AddText("--covariance", "FILE", "Your own covariance, for volatility. With --means it needs no history.");
    private readonly InputOptions input = new(command);

    /// <summary>The measures that the data allow, where these are not the usual ones.</summary>
    public string? DefaultRisk(Session session) => OnForecastsAlone(session) ? "volatility" : null;

    /// <summary>Reads the data, and tells the user what makes them less telling than they look.</summary>
    /// <param name="session">The run.</param>
    /// <param name="measures">The measures that will be computed.</param>
    /// <param name="limits">Gives the constraints once the assets are known; long only if null.</param>
    /// <param name="options">How to solve.</param>
    public PortfolioProblem Read(Session session, IReadOnlyList<NamedMeasure> measures, Func<AssetList, Constraints>? limits = null, SolveOptions? options = null)
    {
        if (!measures.Any(each => each.Measure is Volatility))
        {
            session.Refuse(covariance, "serves only volatility. Remove it, or add volatility to --risk.");
        }

        limits ??= _ => Constraints.LongOnly;
        PortfolioProblem problem = OnForecastsAlone(session)
            ? FromForecasts(session, measures, limits, options ?? new())
            : FromHistory(session, limits, options ?? new());
        session.NoteAll(problem.Notices);
        if (problem.Scenarios is { } scenarios)
        {
            session.NoteAll(measures.Select(each => each.Measure.WarnAbout(scenarios)));
        }

        return problem;
    }

    private static T ReadFile<T>(Session session, string path, Func<string, ICollection<string>, T> read)
    {
        List<string> notices = [];
        T value = read(session.Reads(path), notices);
        session.NoteAll(notices);
        return value;
    }

    private bool OnForecastsAlone(Session session) => !input.HasFiles(session) && (session.Has(means) || session.Has(covariance));

    private PortfolioProblem FromHistory(Session session, Func<AssetList, Constraints> limits, SolveOptions options)
    {
        ScenarioSet scenarios = (offersSample && !input.HasFiles(session) ? session.Use(SampleData.Read(input.Settings(session), session.Token)) : input.Read(session)).Scenarios;
        string? meansPath = session.Get(means), covariancePath = session.Get(covariance);
        session.Note(meansPath is null ? null : $"Means and return targets come from {meansPath}. The risk measures use the history as it is.");
        session.Note(covariancePath is null ? null : $"Volatility comes from {covariancePath}, not from the history.");
        return new PortfolioProblem(scenarios)
        {
            Means = meansPath is null ? scenarios.Means : ReadFile(session, meansPath, AssetVectorFile.Read).AlignTo(scenarios.Assets, meansPath),
            Covariance = covariancePath is null ? null : ReadFile(session, covariancePath, CovarianceFile.Read).AlignTo(scenarios.Assets, covariancePath),
            Constraints = limits(scenarios.Assets),
            Options = options,
        };
    }

    private PortfolioProblem FromForecasts(Session session, IReadOnlyList<NamedMeasure> measures, Func<AssetList, Constraints> limits, SolveOptions options)
    {
        if (session.Get(means) is not { } meansPath || session.Get(covariance) is not { } covariancePath)
        {
            throw new InputException("With no history, --means and --covariance are both needed. Give both, or name a file of prices or returns.");
        }

        input.RefuseFlags(session, "is about reading a history, and none is named. Remove it, or name a file.");
        if (measures.FirstOrDefault(each => each.Measure is not Volatility) is { } other)
        {
            throw new InputException($"--risk {other.Key} needs scenarios; --means and --covariance only give volatility. Name a file of prices or returns.");
        }

        AssetVector expected = ReadFile(session, meansPath, AssetVectorFile.Read);
        CovarianceMatrix matrix = ReadFile(session, covariancePath, CovarianceFile.Read).AlignTo(expected.Assets, covariancePath);
        session.Use(new InputSource($"{meansPath}, {covariancePath}: means and covariance of {expected.Count} assets.", expected.Assets, 0, Units.Fractions, IsSynthetic: false));
        return new PortfolioProblem(expected, matrix) { Constraints = limits(expected.Assets), Options = options };
    }
}
