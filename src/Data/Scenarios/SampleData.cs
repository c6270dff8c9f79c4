using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// The bundled sample: synthetic weekly prices of 100 invented securities, shaped like the FTSE 100. Not market data.
/// </summary>
public static class SampleData
{
    private const string FileName = "ukx-synthetic-prices.csv";

    /// <summary>Reads the sample as <see cref="ScenarioFile"/> would read its file.</summary>
    /// <exception cref="InputException">The options do not fit the sample.</exception>
    public static ScenarioData Read(ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        var context = new ReadContext(options ?? new(), cancellationToken);
        using Stream bytes = typeof(SampleData).Assembly.GetManifestResourceStream(FileName)!;
        Table table = Table.Read(new Source(FileName, bytes, IsMember: false), context)!;
        return ScenarioPipeline.Run([table], "Bundled sample", context);
    }
}
