namespace PortfolioOpt.Measures;

/// <summary>The built-in measures by name.</summary>
public static class MeasureCatalog
{
    private static readonly Entry[] Entries =
    [
        new(["volatility", "variance", "mv"], null, (_, _) => new Volatility()),
        new(["es", "cvar"], TailMeasure.DefaultAlpha, (alpha, _) => new ExpectedShortfall(alpha)),
        new(["fh"], null, (_, _) => new FosterHart()),
        new(["var"], TailMeasure.DefaultAlpha, (alpha, quantile) =>
            quantile is QuantileConvention.Excel or QuantileConvention.Matlab
                ? new InterpolatedValueAtRisk(alpha, quantile)
                : new ValueAtRisk(alpha, quantile)
        ),
        new(["expectile"], Expectile.DefaultTau, (tau, _) => new Expectile(tau)),
        new(
            ["semideviation", "semivariance"],
            0,
            (threshold, _) => new Semideviation(threshold),
            AboutMean: new Semideviation(null)
        ),
        new(["mad"], null, (_, _) => new MeanAbsoluteDeviation()),
        new(["worst"], null, (_, _) => new WorstCase()),
        new(["aumann-serrano"], null, (_, _) => new AumannSerrano()),
        new(["entropic"], Entropic.DefaultTheta, (theta, _) => new Entropic(theta)),
        new(["entropic-var"], TailMeasure.DefaultAlpha, (alpha, _) => new EntropicValueAtRisk(alpha)),
        new(["spectral"], Spectral.DefaultAversion, (aversion, _) => new Spectral(aversion)),
        new(["cdar"], TailMeasure.DefaultAlpha, (alpha, _) => new ConditionalDrawdown(alpha)),
        new(["max-drawdown"], null, (_, _) => new MaximumDrawdown()),
        new(["tce"], TailMeasure.DefaultAlpha, (alpha, quantile) => new TailConditionalExpectation(alpha, quantile)),
        new(["lpm"], null, (_, _) => new LowerPartialMoment()),
    ];

    /// <summary>The main name of each measure.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Entries.Select(entry => entry.Names[0])];

    /// <summary>
    /// Reads <c>NAME[:PARAMETER]</c>, such as <c>es</c>, <c>es:0.025</c> or <c>var:1%</c>, in any letter case.
    /// </summary>
    /// <param name="text">The name and any parameter.</param>
    /// <param name="quantile">The convention for measures that take a quantile.</param>
    /// <exception cref="InputException">The name is unknown or the parameter is not valid.</exception>
    public static RiskMeasure Parse(string text, QuantileConvention quantile = QuantileConvention.Upper)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        string name = parts[0].ToLowerInvariant();
        Entry entry = Array.Find(Entries, entry => entry.Names.Contains(name)) ?? throw Unknown(name);
        if (parts.Length == 1)
        {
            return entry.Create(entry.DefaultParameter ?? 0, quantile);
        }

        if (entry.DefaultParameter is null)
        {
            throw new InputException($"'{text}': {name} takes no parameter. Use {name}.");
        }

        if (entry.AboutMean is not null && parts[1].Equals("mean", StringComparison.OrdinalIgnoreCase))
        {
            return entry.AboutMean;
        }

        string orMean = entry.AboutMean is null ? "" : $" or {name}:mean";
        return Fraction.TryParse(parts[1], out double parameter)
            ? entry.Create(parameter, quantile)
            : throw new InputException(
                FormattableString.Invariant(
                    $"'{text}': '{parts[1]}' is not a number. Write it like {name}:{entry.DefaultParameter}{orMean}."
                )
            );
    }

    private static InputException Unknown(string name) =>
        new(
            (
                name == "evar"
                    ? "'evar' is ambiguous: "
                        + "it means expectile VaR (expectile) to some and entropic VaR (entropic-var) to others."
                    : $"There is no measure named '{name}'. "
                        + $"Did you mean '{Spelling.Nearest(name, Entries.SelectMany(entry => entry.Names))}'?"
            ) + $" The measures are: {string.Join(", ", Names)}."
        );

    private sealed record Entry(
        string[] Names,
        double? DefaultParameter,
        Func<double, QuantileConvention, RiskMeasure> Create,
        RiskMeasure? AboutMean = null
    );
}
