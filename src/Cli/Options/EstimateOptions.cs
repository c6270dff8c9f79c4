using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Measures.Estimates;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>
/// The flags that say what to take from a history: its weighting, a benchmark, and shrunk or given moments.
/// </summary>
internal sealed class EstimateOptions(Command command)
{
    private const int FewRows = 30;

    private readonly Option<string?> means = command.AddText(
        "--means",
        "FILE",
        "Your own expected returns, as asset,mean rows."
    );
    private readonly Option<string?> covariance = command.AddText(
        "--covariance",
        "FILE",
        "Your own covariance, for volatility. With --means it needs no history."
    );
    private readonly Option<bool> shrinkMeans = command.AddSwitch(
        "--shrink-means",
        "Pull the means toward a common one (Bayes-Stein)."
    );
    private readonly Option<bool> shrinkCovariance = command.AddSwitch(
        "--shrink-covariance",
        "Use the Ledoit-Wolf covariance for volatility."
    );
    private readonly Option<double?> halfLife = command.AddFlag<double?>(
        "--half-life",
        "ROWS",
        "Halve a row's probability with every ROWS of age.",
        text => Rows(text)
    );
    private readonly Option<string?> benchmark = command.AddText(
        "--benchmark",
        "COLUMN",
        "Measure risk in excess of this column, which is not held."
    );

    public string? MeansPath(Session session) => session.Get(means);

    public string? CovariancePath(Session session) => session.Get(covariance);

    public string? Benchmark(Session session) => session.Get(benchmark);

    public double? HalfLifeRows(Session session) => session.Get(halfLife);

    public bool ShrinksMeans(Session session) => session.Get(shrinkMeans);

    public bool ShrinksCovariance(Session session) => session.Get(shrinkCovariance);

    /// <summary>Refuses flags that contradict each other or serve none of the measures.</summary>
    public void Check(Session session, IReadOnlyList<NamedMeasure> measures, bool hasHistory)
    {
        session.AtMostOneOf(means, shrinkMeans);
        session.AtMostOneOf(covariance, shrinkCovariance);
        foreach (Option flag in (Option[])[covariance, shrinkCovariance])
        {
            session.AtMostOneOf(benchmark, flag);
            if (!measures.Any(each => each.Measure is Volatility))
            {
                session.Refuse(flag, "serves only volatility. Remove it, or add volatility to --risk.");
            }
        }

        if (!hasHistory)
        {
            Array.ForEach<Option>([shrinkMeans, shrinkCovariance, halfLife, benchmark], flag =>
                session.Refuse(flag, "needs a history, and none is named. Remove it, or name a file.")
            );
        }
        else if (session.Has(means) && session.Has(covariance) && measures.All(each => each.Measure is Volatility))
        {
            session.Refuse(halfLife, "changes nothing, as the means and the covariance are both given. Remove it.");
        }
    }

    /// <summary>The problem on a history. It records which estimate each measure uses.</summary>
    public PortfolioProblem Read(
        Session session,
        ScenarioSet history,
        IReadOnlyList<NamedMeasure> measures,
        Func<AssetList, Mandate> mandateOf,
        SolveOptions options
    )
    {
        if (!history.IsSample)
        {
            Array.ForEach<Option>([shrinkMeans, shrinkCovariance, halfLife], flag =>
                session.Refuse(
                    flag,
                    "is for a sampled history, and these scenarios have probabilities of their own. "
                        + "Remove it, or the probability column."
                )
            );
        }

        ScenarioSet scenarios = session.Get(halfLife) is double rows ? Weigh(session, history, rows) : history;
        string? index = Benchmark(session);
        string? meansPath = MeansPath(session);
        string? covariancePath = CovariancePath(session);
        ScenarioSet held = index is null ? scenarios : Without(scenarios, index);
        Shrunk<AssetVector>? shrunkMeans = session.Get(shrinkMeans) ? BayesStein.Shrink(held) : null;
        Shrunk<CovarianceMatrix>? shrunkCovariance = session.Get(shrinkCovariance) ? LedoitWolf.Shrink(held) : null;
        session.Note(
            meansPath is null
                ? null
                : $"Means and return targets come from {meansPath}. The risk measures use the history as it is."
        );
        session.Note(covariancePath is null ? null : $"Volatility comes from {covariancePath}, not from the history.");
        session.NoteAll([.. shrunkMeans?.Notices ?? [], .. shrunkCovariance?.Notices ?? []]);
        session.Use(
            held.Assets,
            new Basis(measures)
            {
                Benchmark = index,
                HalfLife = session.Get(halfLife),
                MeansFile = meansPath,
                CovarianceFile = covariancePath,
                MeansIntensity = shrunkMeans?.Intensity,
                CovarianceIntensity = shrunkCovariance?.Intensity,
            }
        );

        AssetVector expected = meansPath is null
            ? shrunkMeans?.Estimate ?? held.Means
            : ReadMeans(session, meansPath, index).AlignTo(held.Assets, meansPath);
        CovarianceMatrix? matrix = covariancePath is null
            ? shrunkCovariance?.Estimate
            : session
                .ReadFile(covariancePath, CovarianceFile.Read, DialectOptions.Covariance)
                .AlignTo(held.Assets, covariancePath);
        (Constraints constraints, AssetVector? current, double costRate) = mandateOf(held.Assets);
        return index is null
            ? new PortfolioProblem(scenarios)
            {
                Means = expected,
                Covariance = matrix,
                Constraints = constraints,
                Current = current,
                CostRate = costRate,
                Options = options,
            }
            : new PortfolioProblem(scenarios, index)
            {
                Means = expected,
                Constraints = constraints,
                Current = current,
                CostRate = costRate,
                Options = options,
            };
    }

    private static double Rows(string text) =>
        !text.Contains('%', StringComparison.Ordinal) && Fraction.TryParse(text, out double rows) && rows > 0
            ? rows
            : throw new InputException($"'{text}' is not a number of rows above 0. Write it like 52.");

    private static ScenarioSet Weigh(Session session, ScenarioSet history, double rows)
    {
        ScenarioSet weighted = HalfLife.Weigh(history, rows);
        double effective = HalfLife.EffectiveRows(weighted);
        session.Note(
            Invariant($"With a half-life of {rows} rows, ")
                + Invariant($"counted back from row {history.LabelOf(history.Count - 1)}, ")
                + Invariant($"the {history.Count} rows are worth {effective:0.#} equally likely ones.")
                + (effective < FewRows ? " Every figure rests on very few outcomes." : "")
        );
        return weighted;
    }

    private static ScenarioSet Without(ScenarioSet scenarios, string index)
    {
        int column = scenarios.Assets.Find(index, "--benchmark");
        int[] others = [.. Enumerable.Range(0, scenarios.Assets.Count).Where(j => j != column)];
        return others.Length > 0
            ? ScenarioSet.WrapColumns(
                others.Select(j => scenarios.Assets[j]),
                others.Select(j => scenarios.ReturnsOf(j).ToArray()),
                scenarios.Probabilities
            )
            : throw new InputException(
                $"--benchmark {index}: it is the only column, and it cannot be held. Add the assets to the data."
            );
    }

    private static AssetVector ReadMeans(Session session, string path, string? index)
    {
        AssetVector all = session.ReadFile(path, AssetVectorFile.Read, DialectOptions.Means);
        KeyValuePair<string, double>[] kept = [.. all.Where(mean => mean.Key != index)];
        session.Note(kept.Length < all.Count ? $"{path}: the mean of the benchmark is not used." : null);
        return new AssetVector(kept.Select(mean => mean.Key), [.. kept.Select(mean => mean.Value)]);
    }
}
