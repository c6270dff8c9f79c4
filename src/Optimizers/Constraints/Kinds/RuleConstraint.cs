using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A user's linear rule: a row, or part of an asset's bounds where it names only that asset.</summary>
internal sealed record RuleConstraint(LinearRule Rule) : PortfolioConstraint
{
    public override string Name => Rule.Name;

    public override ConstraintScope Scope => ConstraintScope.SomeWeights;

    public override void Restrict(RegionBuilder region)
    {
        double[] coefficients = CoefficientsFor(region.Assets);
        if (OnlyAssetOf(coefficients) is int asset)
        {
            region.Bound(asset, coefficients[asset], Rule.Min, Rule.Max);
        }
        else
        {
            region.AddRow(this, coefficients, Rule.Min, Rule.Max);
        }
    }

    public override Constraints AddTo(Constraints others) => others with { Rules = [.. others.Rules, Rule] };

    public override BindingLimit? BindingAt(PricedAnswer answer)
    {
        double value = Compliance.ValueOf(Rule, answer.Weights);
        double tight = PricedAnswer.Tight * Compliance.SizeOf(Rule);
        bool atMin = value <= Rule.Min + tight;
        bool atMax = value >= Rule.Max - tight;
        if (!atMin && !atMax)
        {
            return null;
        }

        double[] coefficients = CoefficientsFor(answer.Weights.Assets);
        if (OnlyAssetOf(coefficients) is not int asset)
        {
            return answer.BindingRows(this);
        }

        double coefficient = coefficients[asset];
        double? ofMin = atMin ? answer.CostOfBound(asset, isUpper: coefficient < 0) : 0;
        double? ofMax = atMax ? answer.CostOfBound(asset, isUpper: coefficient > 0) : 0;
        return new BindingLimit(Name, (ofMin + ofMax) / Math.Abs(coefficient));
    }

    private static int? OnlyAssetOf(ReadOnlySpan<double> coefficients)
    {
        int first = coefficients.IndexOfAnyExcept(0.0);
        return first >= 0 && first == coefficients.LastIndexOfAnyExcept(0.0) ? first : null;
    }

    private double[] CoefficientsFor(AssetList assets) =>
        Rule.Coefficients.AlignTo(assets, Rule.Name, missing: 0).Values.ToArray();
}
