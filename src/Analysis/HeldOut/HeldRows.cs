using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>Holds the weights of each fit through its block, and measures the joined returns as one series.</summary>
internal sealed class HeldRows
{
    private const int NoPosition = -1;

    private readonly PortfolioProblem problem;
    private readonly ScenarioSet history;
    private readonly IReadOnlyList<RiskMeasure> measures;
    private readonly Split[] splits;

    // The rows of all the blocks, which run from the first of them to the end of the history.
    private readonly int[] rows;

    public HeldRows(StatedProblem stated, IReadOnlyList<RiskMeasure> measures, Split[] splits)
    {
        problem = stated.Problem;
        history = stated.RequireHistory();
        this.measures = measures;
        this.splits = splits;
        rows = [.. splits.SelectMany(split => split.Held).Order()];
    }

    /// <summary>The share of the capital that moves: half the sum of absolute differences.</summary>
    public static double Shift(AssetVector from, AssetVector to) =>
        from.Zip(to, (old, now) => Math.Abs(now.Value - old.Value)).Sum() / 2;

    /// <summary>The record of weights that are the same in every block.</summary>
    public HeldOutRecord Yardstick(PortfolioProfile profile) =>
        Record(profile, NoPosition, [.. splits.Select(_ => new Fit(profile.Weights))], breach: null, worst: null);

    public HeldOutRecord Record(Candidate candidate, Fit[] fits, WorstRows? worst)
    {
        string? breach = candidate.Breach ?? fits.Select(fit => fit.Breach).OfType<string>().FirstOrDefault();
        return Record(candidate.InSample, candidate.Position, fits, breach, worst);
    }

    private HeldOutRecord Record(PortfolioProfile inSample, int position, Fit[] fits, string? breach, WorstRows? worst)
    {
        double[] returns = Returns(fits);
        bool isWhole = fits.All(fit => fit.Weights is not null);
        Outcomes? excess = isWhole ? new Outcomes(InExcess(returns), history.ProbabilitiesOf(rows)) : null;
        return new HeldOutRecord(inSample, position)
        {
            Weights = [.. fits.Select(fit => fit.Weights)],
            Failures = [.. fits.Select(fit => fit.Failure)],
            Breach = breach,
            Returns = returns.AsReadOnly(),
            Excess = excess,
            Mean = excess is null ? double.NaN : excess.With(returns).Mean - CostPerRow(inSample, fits),
            Risks = [.. measures.Select(measure => excess is null ? double.NaN : measure.Evaluate(excess))],
            WeightShift = isWhole ? fits.Average(fit => Shift(inSample.Weights, fit.Weights!)) : double.NaN,
            WorstRows = worst,
        };
    }

    private double[] Returns(Fit[] fits)
    {
        double[][] columns = problem.Beliefs.Scenarios!.Columns;
        double[] returns = new double[rows.Length];
        foreach ((Split split, Fit fit) in splits.Zip(fits))
        {
            if (fit.Weights is not { } weights)
            {
                Array.ForEach(split.Held, row => returns[row - rows[0]] = double.NaN);
                continue;
            }

            foreach ((double weight, double[] column) in weights.Values.ToArray().Zip(columns))
            {
                foreach (int row in weight == 0 ? [] : split.Held)
                {
                    returns[row - rows[0]] += weight * column[row];
                }
            }
        }

        return returns;
    }

    private double[] InExcess(double[] returns)
    {
        if (problem.Benchmark is not { } name)
        {
            return returns;
        }

        double[] excess = new double[returns.Length];
        TensorPrimitives.Subtract(
            returns,
            history.ReturnsOf(history.Assets.Find(name, "Benchmark"))[rows[0]..],
            excess
        );
        return excess;
    }

    // As in sample, each block's weights are bought from the current holdings, which themselves cost nothing to keep.
    private double CostPerRow(PortfolioProfile inSample, Fit[] fits)
    {
        if (problem.CostRate == 0 || inSample.IsCurrent)
        {
            return 0;
        }

        double[] shares = Array.ConvertAll(splits, split => split.Held.Sum(history.ProbabilityOf));
        double turnover = shares.Zip(fits, (share, fit) => share * (problem.TurnoverOf(fit.Weights!) ?? 0)).Sum();
        return problem.CostRatePerRow * turnover / shares.Sum();
    }
}
