using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// The entropic risk is the largest expected loss less relative entropy / θ, over all probabilities q
/// (Donsker-Varadhan).
/// </summary>
internal sealed class EntropicFormulation(ScenarioSet scenarios, double theta) : SmoothFormulation(scenarios)
{
    public override double[] Tangent(Outcomes outcomes, double risk) => Tilted(outcomes, theta);

    public override Expansion? Expand(Outcomes outcomes, double risk)
    {
        double[] q = Tangent(outcomes, risk);
        return new Expansion(q, Affine(q, theta)) { CentreWeights = q };
    }

    protected override Minorant Admit(double[] q)
    {
        Normalise(q);
        return new Minorant(null, Divisor: 1, Constant: -Entropy(q) / theta);
    }
}
