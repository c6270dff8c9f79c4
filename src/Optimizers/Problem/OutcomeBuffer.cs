namespace PortfolioOpt.Optimizers;

/// <summary>
/// The outcomes of portfolios, valid until the next call. New arrays for every point of a frontier would, with many
/// scenarios, pile up to more than the returns themselves before they were collected.
/// </summary>
internal sealed class OutcomeBuffer(ScenarioSet scenarios, int threads)
{
    private readonly List<double[]> buffers = [];

    public Outcomes Of(double[] weights) => Of([weights])[0];

    public Outcomes[] Of(double[][] portfolios)
    {
        buffers.ForEach(Array.Clear);
        while (buffers.Count < portfolios.Length)
        {
            buffers.Add(new double[scenarios.Count]);
        }

        return scenarios.OutcomesOf(portfolios, [.. buffers[..portfolios.Length]], threads);
    }
}
