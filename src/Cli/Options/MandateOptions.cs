using System.CommandLine;
using PortfolioOpt.Data;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>What a portfolio may hold, and what it is traded from.</summary>
internal sealed record Mandate(Constraints Constraints, AssetVector? Current = null, double CostRate = 0)
{
    /// <summary>The rows over which the cost is spread; null where the user did not say.</summary>
    public int? HoldingPeriod { get; init; }

    /// <summary>The weights held now in assets that the data lack; null for none.</summary>
    public AssetVector? OtherHoldings { get; init; }
}

/// <summary>
/// The flags that limit leverage, trading, holdings and other measures, on top of the limits on weights.
/// </summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="startsInCash">
/// Whether the command has holdings of its own, so that turnover and costs need no <c>--current</c>.
/// </param>
internal sealed class MandateOptions(Command command, bool startsInCash = false)
{
    // Selling one long-only portfolio and buying another.
    private const double FullTurnover = 2;

    private readonly ConstraintOptions weights = new(command);
    private readonly Option<double?> maxLeverage = command.AddAmount(
        "--max-leverage",
        "X",
        "The largest sum of absolute weights: 1.6 for 130/30."
    );
    private readonly Option<int?> maxAssets = command.AddInteger(
        "--max-assets",
        "The largest number of holdings.",
        1,
        int.MaxValue
    );
    private readonly Option<double?> minHolding = command.AddAmount(
        "--min-holding",
        "X",
        "The least absolute weight of an asset that is held."
    );
    private readonly Option<RiskLimit[]?> limits = command.AddRepeated(
        "--limit",
        "CAP",
        "A cap on a convex measure, as \"es:0.01<=0.06\". Repeatable.",
        Limit
    );
    private readonly Option<string?> current = command.AddText(
        "--current",
        "FILE",
        startsInCash
            ? "The weights held at the start; cash by default."
            : "The holdings now: asset,weight rows or a broker's export. Lists the trades."
    );
    private readonly Option<double?> maxTurnover = command.AddAmount(
        "--max-turnover",
        "X",
        $"The largest sum of absolute changes {(startsInCash ? "at a rebalance" : "from --current")}."
    );
    private readonly CostOptions costs = new(command, startsInCash);

    public bool LimitsHoldings(Session session) => session.Has(maxAssets) || session.Get(minHolding) > 0;

    /// <summary>The measures that <c>--limit</c> caps.</summary>
    public NamedMeasure[] Capped(Session session) =>
        [.. (session.Get(limits) ?? []).Select(limit => new NamedMeasure(limit.Measure.Key, limit.Measure))];

    public Mandate Read(Session session, AssetList assets)
    {
        if (!session.Has(current) && !startsInCash)
        {
            session.RefuseAll([maxTurnover, costs.Rate], "counts from the weights held now. Add --current FILE.");
        }

        Constraints constraints = weights.Read(session, assets) with
        {
            MaxLeverage = session.Get(maxLeverage) ?? double.PositiveInfinity,
            MaxTurnover = session.Get(maxTurnover) ?? double.PositiveInfinity,
            MaxAssets = session.Get(maxAssets),
            MinHolding = session.Get(minHolding) ?? 0,
            RiskLimits = session.Get(limits) ?? [],
        };
        if (constraints is { MinWeight: >= 0, MaxLeverage: >= 1 and < double.PositiveInfinity })
        {
            session.Note(
                "--max-leverage limits nothing, as no weight may be negative. "
                    + "For short positions, add --allow-short or a negative --min-weight."
            );
        }

        costs.Check(session);
        session.NoteAll(LikelyMistakes(constraints, session.Units));
        Record(session, constraints);
        HoldingsData? held = session.Get(current) is { } path
            ? HoldingsInput.Current(session, path, assets, startsInCash)
            : null;
        return costs.AddTo(new Mandate(constraints, held?.Weights) { OtherHoldings = held?.Others }, session);
    }

    private static RiskLimit Limit(string text) =>
        text.Split(["<=", "≤"], StringSplitOptions.TrimEntries) is [{ Length: > 0 } measure, var most]
            ? new RiskLimit(MeasureCatalog.Parse(measure), Flag.Number(most))
            : throw new InputException(
                $"'{text}' is not a cap. Write it like \"es:0.01<=0.06\", in quotes, as a shell reads < itself."
            );

    // Figures that were probably meant as percentages.
    private static IEnumerable<string> LikelyMistakes(Constraints constraints, Units units)
    {
        if (constraints is { MinWeight: >= 0, MaxTurnover: > FullTurnover and < double.PositiveInfinity })
        {
            yield return Invariant($"--max-turnover {constraints.MaxTurnover} allows more than replacing ")
                + Invariant($"every holding. For a percentage, write {constraints.MaxTurnover}%.");
        }

        foreach (RiskLimit limit in constraints.RiskLimits)
        {
            // A riskiness is a wealth, and is often many times the capital.
            bool isShareOfCapital = !units.IsMoney && limit.Measure is not (FosterHart or AumannSerrano);
            if (isShareOfCapital && limit.Max > 1)
            {
                yield return Invariant($"--limit {limit} allows more than the whole capital. ")
                    + Invariant($"For a percentage, write {limit.Max}%.");
            }
        }
    }

    private void Record(Session session, Constraints constraints)
    {
        void RecordPercent(string name, Option<double?> flag) =>
            session.Record(name, session.Get(flag) is double value ? Units.StatedPercent(value) : null);

        RecordPercent("Largest leverage", maxLeverage);
        RecordPercent("Least holding", minHolding);
        RecordPercent("Largest turnover", maxTurnover);
        RecordPercent("Cost of trading", costs.Rate);
        session.Record("Largest number of holdings", constraints.MaxAssets is int most ? Invariant($"{most}") : null);
        session.Record("Current holdings", session.Get(current));
        foreach (RiskLimit limit in constraints.RiskLimits)
        {
            session.Record("Risk limit", limit.ToString());
        }
    }
}
