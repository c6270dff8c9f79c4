namespace PortfolioOpt.Optimizers.Checking;

/// <summary>ES is the largest q-weighted loss over all q that sum to 1 with 0 ≤ q ≤ p/α, so each such q gives a bound.</summary>
internal sealed class ShortfallBound(ScenarioSet scenarios, double alpha) : IRiskBound
{
    private readonly double[] caps = [.. Enumerable.Range(0, scenarios.Count).Select(s => scenarios.ProbabilityOf(s) / alpha)];
    private readonly double[] q = new double[scenarios.Count];

    public double Of(Candidate candidate, Lagrangian lagrangian)
    {
        double[] proposed = candidate.Certificate.ScenarioWeights;
        double missing = 1;
        for (int s = 0; s < q.Length; s++)
        {
            q[s] = proposed[s] > 0 ? Math.Min(proposed[s], caps[s]) : 0;
            missing -= q[s];
        }

        // The caps sum to 1/α, so one pass always brings the sum to 1.
        for (int s = 0; s < q.Length && Math.Abs(missing) > Tolerance.Rounding; s++)
        {
            double change = Math.Clamp(missing, -q[s], caps[s] - q[s]);
            q[s] += change;
            missing -= change;
        }

        return lagrangian.LeastLoss(q);
    }
}
