using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;

namespace Consumer;

internal static class UsesData
{
    private const string Prices = """
        Date,Stock,EUR
        2024-01-05,80,1.10
        2024-01-12,82,1.09
        2024-01-19,79,1.11
        2024-01-26,83,1.12
        """;

    private const string Model = """
        { "version": 1, "assets": [{ "name": "Credit", "type": "bond", "coupon": 0.05, "defaultProbability": 0.02 }] }
        """;

    private const string Holdings = """
        {
          "version": 1, "horizonDays": 10, "daysPerYear": 252,
          "factors": [{ "name": "Stock", "spot": 80, "volatility": 0.25 }],
          "positions": [{ "name": "Shares", "type": "stock", "factor": "Stock", "quantity": 10 }]
        }
        """;

    private static readonly DrawOptions Draws = new() { Count = 200, Seed = 1 };

    public static void Run(ScenarioSet history)
    {
        Files();
        Simulation(history);
        Positions();
    }

    private static void Files()
    {
        string prices = Write("prices.csv", Prices);
        ReadOptions options = new() { Kind = DataKind.Prices, Missing = MissingPolicy.Error };
        ScenarioData data = ScenarioFile.Read(prices, null, default);
        Print("prices", data.Kind, data.Frequency is Frequency.Weekly, data.LastPrices?["EUR"], data.PeriodsPerYear);
        Print("source", data.Sources[0].DecimalMark, data.Coverage[0].Values, data.First, data.IsSynthetic);
        Print("chosen", ScenarioFile.Read([prices], options with { Assets = ["EUR"] }).Scenarios.Assets[0]);
        Print("history", HistoryFile.Read(path: prices, new()).Kind, HistoryFile.Read([prices], null).History.Count);

        string weights = Write("weights.csv", "asset,weight\nA,0.4\nB,0.6");
        string covariance = Write("covariance.csv", "asset,A,B\nA,0.04,0.01\nB,0.01,0.09");
        string tree = Write("tree.csv", "node,parent,payoff\nroot,,\nup,root,120\ndown,root,-100");
        Print("vectors", AssetVectorFile.Read(weights, null, null)["B"], AssetVectorFile.Read(weights, [])["A"]);
        Print("covariance", CovarianceFile.Read(covariance, notices: [], options: new())[0, 1]);
        Print("tree", ScenarioTreeFile.Read(tree, default, default).Outcomes.Mean);
    }

    private static void Simulation(ScenarioSet history)
    {
        HistoryModels fits = new(history, horizon: 2, kind: DataKind.Returns) { Threads = 1 };
        ScenarioModel[] models =
        [
            fits.Bootstrap(),
            fits.BlockBootstrap(null),
            fits.Normal(),
            fits.GeometricBrownian(),
            fits.StudentT(default),
            fits.GarchFiltered(),
            ModelFile.Parse(Model),
            ModelFile.Read(Write("model.json", Model), null),
        ];
        foreach (ScenarioModel model in models)
        {
            Print("model", model.Kind, model.Exact?.Count, model.Draw(Draws with { Threads = 1 }).Means.Values[0]);
        }

        Garch garch = Garch.Fit(history.ReturnsOf(0));
        Print("fits", garch.NextVariance(variance: 0, shock: 0) == garch.Omega, StudentFit.Of(history).Location.Count);
        Print("defaults", models[0].Draw(null, default).Count, new HistoryModels(history).Scaled().Count);

        using var text = new StringWriter();
        var writer = new ScenarioWriter(text) { IsSynthetic = false };
        writer.Write(models[0], new() { Count = 2 }, default);
        writer.Write(history, kind: DataKind.Pnl);
        writer.Write(history);
        Print("written", text.ToString().Split('\n').Length);
    }

    private static void Positions()
    {
        Position call = new("Call", Instrument.Call, "Stock", Quantity: 10) { Strike = 80, ExpiryYears = 0.5 };
        Book book = new([new("Stock") { Volatility = 0.25 }, new(Name: "EUR")], [call], 10, DaysPerYear: 252)
        {
            Rate = 0.03,
            Correlations = [("Stock", "EUR", 0.3)],
        };
        Position euros = new("Euros", Instrument.Currency, "EUR", 100);
        book = book with { Positions = [call with { ImpliedVolatility = 0.3 }, euros] };
        var (factors, positions, days, _) = book;
        Print("book", factors[0].Name, positions.Count, days, book.Correlations[0].Second, book.Horizon);

        PricedBook priced = new(book, ScenarioFile.Read("prices.csv"), null);
        PricedPosition first = priced.Positions[0];
        Print("priced", priced.Value, first.Delta, first.Position.Instrument, priced.HistoricalScenarios().Count);
        Print("repriced", priced.MonteCarloModel(asReturns: true).Draw(Draws).Means["Call"]);

        BookRisk risk = new(priced, new ValueAtRisk(), new ExpectedShortfall()) { Draws = Draws, Confidence = 0.9 };
        MethodRisk drawn = risk.By(RiskMethod.MonteCarlo, default);
        Print("book risk", drawn.Values[1], drawn.Intervals[0]?.Low, risk.By(RiskMethod.Analytic).Applies);

        Book stored = PositionsFile.Read(Write("positions.json", Holdings), null, null);
        BookRisk plain = new(new(stored, null), [new ValueAtRisk(0.01)]);
        Print("stored", plain.By(method: RiskMethod.DeltaNormal).Values[0], PositionsFile.Parse(Holdings).Source);
        Print("interval", ValueAtRiskInterval.Of(new([.. Enumerable.Range(-50, 100)]), new(0.25)).High);
    }

    private static string Write(string path, string text)
    {
        File.WriteAllText(path, text + "\n");
        return path;
    }
}
