using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>The JSON of regret tables and of the portfolios in them.</summary>
internal sealed class ComparisonJson(Utf8JsonWriter json, PortfolioFormats formats)
{
    private const int MostTailScenarios = 250;

    public void WriteLevel(string name, ComparedLevel level)
    {
        json.WriteStartObject(name);
        json.WriteFigure("target", level.Table.Mean);
        json.WriteObjects("portfolios", level.Portfolios.Zip(level.Table.Portfolios), each =>
        {
            formats.WriteJson(json, each.First);
            WriteProfile(each.Second, level);
        });
        json.WriteEndObject();
    }

    public void WriteYardstick(Yardstick yardstick, ComparedLevel against)
    {
        (PortfolioProfile profile, RiskScores scores) = yardstick;
        json.WriteStartObject(profile.IsCurrent ? "current" : "equalWeights");
        json.WriteFigure("mean", profile.Mean);
        json.WriteFigures("weights", profile.Weights);
        json.WriteFigures("measures", formats.Measures, profile.Risks);
        formats.Drawdowns.WriteJson(json, scores);
        WriteProfile(profile, against);
        json.WriteEndObject();
    }

    public void WriteConcentration(Concentration concentration)
    {
        json.WriteNumber("holdings", concentration.Holdings);
        json.WriteFigure("effectiveNumber", concentration.EffectiveNumber);
        json.WriteFigure("largestWeight", concentration.LargestWeight);
        json.WriteFigure("diversificationRatio", concentration.DiversificationRatio);
    }

    private void WriteProfile(PortfolioProfile profile, ComparedLevel level)
    {
        IReadOnlyList<Regret> regrets = level.Table.RegretsOf(profile);
        json.WriteFigures("regret", formats.Measures, regrets.Select(regret => regret.Excess));
        json.WriteFigures("relativeRegret", formats.Measures, regrets.Select(regret => regret.Relative));
        WriteConcentration(profile.Concentration);
        json.WriteFigures(
            "overlap",
            level.Portfolios.Select(other => other.Objective),
            level.Portfolios.Select(other => Concentration.Overlap(profile.Weights, other.Portfolio.Weights))
        );

        json.WriteStartObject("riskContributions");
        foreach ((NamedMeasure measure, RiskContributions parts) in formats.Measures.Zip(profile.Contributions))
        {
            if (parts.ByAsset is { } byAsset)
            {
                json.WriteFigures(measure.Key, byAsset);
            }
            else
            {
                json.WriteNull(measure.Key);
            }
        }

        json.WriteEndObject();
        json.WriteNumber("tailScenarios", profile.Tail.Count);
        json.WriteObjects("tail", profile.Tail.Take(MostTailScenarios), scenario =>
        {
            json.WriteString("scenario", scenario.Label);
            json.WriteFigure("loss", scenario.Loss);
            json.WriteFigure("probability", scenario.Probability);
        });
    }
}
