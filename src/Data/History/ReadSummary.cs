using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The one line that says what was read and what was assumed.</summary>
internal sealed class ReadSummary(List<Table> tables, Panel panel, DataKind kind, ReadOptions options)
{
    private string KindInWords =>
        kind switch
        {
            DataKind.Prices => "prices",
            DataKind.Returns => "returns in fractions",
            DataKind.Percent => "returns in percent",
            DataKind.LogReturns => "log returns",
            _ => "profit and loss",
        };

    public string Text(ScenarioSet scenarios, Frequency? frequency)
    {
        string origin = tables.Exists(table => table.IsSynthetic) ? "SYNTHETIC data, not market prices; " : "";
        string period = frequency is Frequency known ? $"{FrequencyNames.Of(known)} " : "";
        string noun = kind == DataKind.Pnl || panel.Probabilities is not null ? "scenario" : "return";
        string assets = MessageText.Count(scenarios.Assets.Count, "asset");
        string rows = MessageText.Count(scenarios.Count, period + noun);
        string dates = panel.Times is null ? "" : $", {panel.Label(0)} to {panel.Label(panel.Count - 1)}";
        return $"{panel.Name}: {origin}{assets}, {rows}{dates}; {string.Join(", ", Assumptions())}.";
    }

    private List<string> Assumptions()
    {
        IEnumerable<string> OfAnyTable(Func<SourceDescription, string?> trait) =>
            tables.Select(table => trait(table.Description)).OfType<string>().Distinct();
        List<string> assumptions =
        [
            $"read as {KindInWords}",
            .. OfAnyTable(source => source.Field).Select(field => $"field '{field}'"),
            .. OfAnyTable(source => source.DateOrder).Select(order => $"dates {order}"),
            .. OfAnyTable(source => source.DecimalMark == ',' ? "decimal comma" : null),
        ];
        if (options.Frequency is not null)
        {
            assumptions.Add("resampled");
        }

        if (panel.Probabilities is not null)
        {
            assumptions.Add("with probabilities");
        }
        else if (panel.Times is null)
        {
            assumptions.Add(kind == DataKind.Prices ? "no dates, oldest row first" : "no dates");
        }

        return assumptions;
    }
}
