using System.Text.Json;
using PortfolioOpt.Analysis;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>The JSON of held-out results. The strategies are objectives, keyed as typed.</summary>
internal sealed class HeldOutJson(Utf8JsonWriter json, IReadOnlyList<NamedMeasure> measures)
{
    public void Write(HeldOutComparison result)
    {
        if (result.LeastRisk is not { } blocks)
        {
            return;
        }

        json.WriteStartObject("heldOut");
        json.WriteNumber("folds", blocks.Blocks.Count);
        json.WriteString("blocks", result.IsInTimeOrder ? "consecutive" : "random");
        WriteTable(blocks);
        if (result.CommonMean is { } common)
        {
            json.WriteStartObject("commonMean");
            json.WriteFigure("target", common.Target);
            WriteTable(common);
            json.WriteEndObject();
        }

        if (result.WalkForward is { } walk)
        {
            json.WriteStartObject("walkForward");
            json.WriteNumbers("rows", [.. walk.Blocks.Select(block => (double)block[0])]);
            WriteTable(walk);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private string KeyOf(HeldOutRecord record) =>
        record switch
        {
            { Position: >= 0 } => measures[record.Position].Key,
            { InSample.IsCurrent: true } => "current",
            _ => "equal-weights",
        };

    private void WriteTable(HeldOutTable table)
    {
        json.WriteString("choice", table.Choice is { } choice ? KeyOf(choice) : null);
        json.WriteStartObject("verdicts");
        foreach ((NamedMeasure measure, MeasureVerdict verdict) in measures.Zip(table.Verdicts))
        {
            json.WriteStartObject(measure.Key);
            json.WriteString("best", verdict.Best is { } best ? KeyOf(best) : null);
            json.WriteStrings("withinNoise", verdict.WithinNoise.Select(KeyOf));
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteObjects("strategies", table.Strategies, WriteRecord);
        json.WriteObjects("yardsticks", table.Yardsticks, WriteRecord);
    }

    private void WriteRecord(HeldOutRecord record)
    {
        json.WriteString("objective", KeyOf(record));
        json.WriteFigure("mean", record.Mean);
        json.WriteFigures("measures", measures, record.Risks);
        json.WriteFigures("inSample", measures, record.InSample.Risks);
        json.WriteFigure("weightShift", record.WeightShift);
        if (record.WorstRows is { } worst)
        {
            json.WriteStartObject("worstRows");
            json.WriteStrings("scenarios", worst.Labels);
            json.WriteFigure("weightShift", worst.WeightShift);
            json.WriteBoolean("decisive", worst.AreDecisive);
            json.WriteEndObject();
        }

        json.WriteStartArray("returns");
        foreach (double value in record.Returns)
        {
            if (double.IsNaN(value))
            {
                json.WriteNullValue();
            }
            else
            {
                json.WriteNumberValue(value);
            }
        }

        json.WriteEndArray();
    }
}
