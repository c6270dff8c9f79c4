using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>A measure of the worst outcomes, which together have the probability <see cref="Alpha"/>.</summary>
public abstract record TailMeasure : RiskMeasure
{
    /// <summary>The tail probability used when none is given.</summary>
    public const double DefaultAlpha = 0.05;

    private const int FewScenarios = 5;

    private protected TailMeasure(double alpha, string name) => Alpha = Probability.CheckTail(alpha, name);

    /// <summary>The tail probability, above 0 and at most 0.5.</summary>
    public double Alpha { get; }

    private protected string Percent => Invariant($"{100 * Alpha:G6}%");

    /// <inheritdoc/>
    public override string? WarnAbout(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        double inTail = Alpha * scenarios.Count;
        return inTail * (1 + Probability.Rounding) >= FewScenarios
            ? null
            : Invariant($"The {Percent} tail holds fewer than five scenarios ({inTail:G3} ")
                + Invariant($"of {scenarios.Count}), so {Title} rests on very few outcomes. ")
                + "Use more scenarios or a larger tail probability.";
    }
}
