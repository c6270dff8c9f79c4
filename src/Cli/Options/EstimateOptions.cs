using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Data;
using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Cli.Options;

/// <summary>
/// The flags that say what to take from a history: its weighting, a benchmark, and shrunk or given moments. They
/// fill a <see cref="ProblemRecipe"/>.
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

    public string? Benchmark(Session session) => session.Get(benchmark) is { } name ? ComposedLetters.Of(name) : null;

    /// <summary>The measures under the titles that they have against any benchmark.</summary>
    public NamedMeasure[] Titled(Session session, NamedMeasure[] measures) =>
        Array.ConvertAll(measures, each => each with { Title = each.Measure.TitleAgainst(Benchmark(session)) });

    /// <summary>The same settings, with the benchmark among any assets that they select.</summary>
    public ReadOptions IncludingBenchmark(Session session, ReadOptions settings)
    {
        if (settings.Assets is not { } chosen || Benchmark(session) is not { } column)
        {
            return settings;
        }

        return settings with
        {
            Assets = [.. chosen.Union([column])],
        };
    }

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
            Option[] flags = [shrinkMeans, shrinkCovariance, halfLife, benchmark];
            session.RefuseAll(flags, "needs a history, and none is named. Remove it, or name a file.");
        }
        else if (session.Has(means) && session.Has(covariance) && measures.All(each => each.Measure is Volatility))
        {
            session.Refuse(halfLife, "changes nothing, as the means and the covariance are both given. Remove it.");
        }
    }

    /// <summary>
    /// The recipe for one history, with the beliefs that it estimates from that history. The user is told which
    /// estimate each measure uses.
    /// </summary>
    public (ProblemRecipe Recipe, ReturnBeliefs Estimated) ForHistory(
        Session session,
        ScenarioSet history,
        IReadOnlyList<NamedMeasure> measures
    )
    {
        if (!history.IsSample)
        {
            const string Reason =
                "is for a sampled history, and these scenarios have probabilities of their own. "
                + "Remove it, or the probability column.";
            session.RefuseAll([shrinkMeans, shrinkCovariance, halfLife], Reason);
        }

        NoteHalfLife(session, history);
        CheckBenchmark(session, history.Assets);
        ProblemRecipe recipe = Estimators(session);
        ReturnBeliefs estimated = recipe.Estimate(history);
        NoteSources(session, estimated, measures);
        recipe = recipe with
        {
            Means = ReadMeansWithoutBenchmark(session, estimated.Assets),
            Covariance = ReadCovariance(session, estimated.Assets),
        };
        return (recipe, estimated);
    }

    /// <summary>The recipe for the windows of a backtest on these assets. The user is told what it estimates.</summary>
    public ProblemRecipe ForWindows(Session session, AssetList assets)
    {
        ProblemRecipe recipe = Estimators(session) with
        {
            Means = MeansPath(session) is { } path ? ReadMeans(session, path).AlignTo(assets, path) : null,
            Covariance = ReadCovariance(session, assets),
        };
        session.NoteAll(NotesOnWindows(session));
        return recipe;
    }

    /// <summary>The beliefs of a run without a history. Both files must be named.</summary>
    public ReturnBeliefs ReadForecasts(Session session)
    {
        string meansPath = MeansPath(session)!;
        string covariancePath = CovariancePath(session)!;
        StatedMeans expected = session.ReadFile(meansPath, StatedMeans.Read, DialectOptions.Means);
        StatedCovariance risk = session.ReadFile(covariancePath, CovarianceFile.ReadStated, DialectOptions.Covariance);
        List<string> notices = [];
        AssetVector converted = expected.Beside(risk, meansPath, notices);
        session.NoteAll(notices);
        return new ReturnBeliefs(converted, risk.Matrix.AlignTo(converted.Assets, covariancePath));
    }

    private static double Rows(string text) =>
        !text.Contains('%', StringComparison.Ordinal) && Fraction.TryParse(text, out double rows) && rows > 0
            ? rows
            : throw new InputException($"'{text}' is not a number of rows above 0. Write it like 52.");

    private static AssetVector ReadMeans(Session session, string path) =>
        ReadMoments(session, path, MomentFile.ReadMeans, DialectOptions.Means);

    // Reads a file in the period of the history.
    private static T ReadMoments<T>(
        Session session,
        string path,
        Func<string, MomentOptions, ICollection<string>, T> read,
        string role
    )
    {
        T Read(string file, ICollection<string> notices, ReadOptions settings)
        {
            ReadOptions reading = settings with { Kind = session.Units.IsMoney ? DataKind.Pnl : null };
            return read(file, new() { PeriodsPerYear = session.Units.PeriodsPerYear, Reading = reading }, notices);
        }

        return session.ReadFile(path, Read, role);
    }

    // The part of the recipe that needs no file.
    private ProblemRecipe Estimators(Session session) =>
        new()
        {
            Benchmark = Benchmark(session),
            HalfLifeRows = session.Get(halfLife),
            ShrinkMeans = session.Get(shrinkMeans),
            ShrinkCovariance = session.Get(shrinkCovariance),
        };

    private AssetVector? ReadMeansWithoutBenchmark(Session session, AssetList assets)
    {
        if (MeansPath(session) is not { } path)
        {
            return null;
        }

        AssetVector all = LeftOutAssets.RemovedFrom(session, ReadMeans(session, path), assets);
        int column = Benchmark(session) is { } name ? all.Assets.Match(name) : -1;
        string[] kept = [.. all.Assets.Where((_, j) => j != column)];
        session.Note(kept.Length < all.Count ? $"{path}: the mean of the benchmark is not used." : null);
        return new AssetVector(kept, Array.ConvertAll(kept, asset => all[asset])).AlignTo(assets, path);
    }

    private CovarianceMatrix? ReadCovariance(Session session, AssetList assets)
    {
        if (CovariancePath(session) is not { } path)
        {
            return null;
        }

        CovarianceMatrix all = ReadMoments(session, path, MomentFile.ReadCovariance, DialectOptions.Covariance);
        return LeftOutAssets.RemovedFrom(session, all, assets).AlignTo(assets, path);
    }

    // The recipe refuses the same, but its messages do not name the flag.
    private void CheckBenchmark(Session session, AssetList columns)
    {
        if (Benchmark(session) is not { } column)
        {
            return;
        }

        columns.Find(column, "--benchmark");
        if (columns.Count == 1)
        {
            throw new InputException(
                $"--benchmark {column}: it is the only column, and it cannot be held. Add the assets to the data."
            );
        }
    }

    private void NoteHalfLife(Session session, ScenarioSet history)
    {
        if (session.Get(halfLife) is not double rows)
        {
            return;
        }

        double effective = HalfLife.EffectiveRows(HalfLife.Weigh(history, rows));
        string newest = history.LabelOf(history.Count - 1);
        session.Note(
            Invariant($"With a half-life of {rows} rows, counted back from row {newest}, ")
                + Invariant($"the {history.Count} rows are worth {effective:0.#} equally likely ones.")
                + (effective < FewRows ? " Every figure rests on very few outcomes." : "")
        );
    }

    private void NoteSources(Session session, ReturnBeliefs estimated, IReadOnlyList<NamedMeasure> measures)
    {
        if (MeansPath(session) is { } meansPath)
        {
            session.Note(
                $"Means and return targets come from {meansPath}. The risk measures use the history as it is."
            );
        }

        if (CovariancePath(session) is { } covariancePath)
        {
            session.Note($"Volatility comes from {covariancePath}, not from the history.");
        }

        session.NoteAll([.. estimated.MeansSource.Notices, .. estimated.CovarianceSource.Notices]);
        var used = new EstimatesUsed(measures)
        {
            Benchmark = estimated.Benchmark,
            HalfLife = session.Get(halfLife),
            MeansFile = MeansPath(session),
            CovarianceFile = CovariancePath(session),
            MeansIntensity = session.Get(shrinkMeans) ? estimated.MeansSource.Parameter : null,
            CovarianceIntensity = session.Get(shrinkCovariance) ? estimated.CovarianceSource.Parameter : null,
        };
        session.Use(estimated.Assets, used);
    }

    private IEnumerable<string> NotesOnWindows(Session session)
    {
        if (Benchmark(session) is { } column)
        {
            yield return $"Every risk is that of returns in excess of {column}. Returns, growth and drawdown are not.";
        }

        if (session.Get(halfLife) is double rows)
        {
            yield return Invariant($"Each window is weighted by a half-life of {rows} rows. Realised risks are not.");
        }

        if (session.Get(shrinkMeans))
        {
            yield return "Means come from Bayes-Stein shrinkage of each window.";
        }

        if (session.Get(shrinkCovariance))
        {
            yield return "Volatility is fitted and predicted with each window's Ledoit-Wolf covariance.";
        }

        foreach (string path in new[] { MeansPath(session), CovariancePath(session) }.OfType<string>())
        {
            yield return $"{path} serves every window. "
                + "Unless it was known before the first rebalance, the results are not out of sample.";
        }
    }
}
