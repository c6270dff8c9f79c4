using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Sequential;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The lower partial moment, E max(0, -return).</summary>
internal sealed class LowerPartialMomentObjective(LowerPartialMoment measure) : SimplexObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddExpectedLoss(weight: 1, fromMean: false));

    // An arbitrage only brings this measure down to 0, so the simplex would stop there without meeting it.
    protected override bool ChecksForArbitrage => true;

    public override TailForm? Tail => new(1, HasThreshold: false);

    public override Formulation Formulate(ResolvedProblem problem) => new DualSet(problem.Scenarios);

    protected override TailProgram CreateProgram(ResolvedProblem problem, bool screened, CancellationToken token) =>
        TailProgram.ExpectedLoss(problem, weight: 1, fromMean: false, token, screened);

    /// <summary>The measure is the largest q-weighted loss over all q with 0 ≤ q ≤ p.</summary>
    private sealed class DualSet(ScenarioSet scenarios) : ScenarioFormulation(scenarios)
    {
        public override double[] Tangent(Outcomes outcomes, double risk) =>
            [.. P.Select((p, s) => outcomes.Values[s] < 0 ? p : 0)];

        protected override Minorant Admit(double[] q)
        {
            TensorPrimitives.MinNumber<double>(q, P, q);
            return new Minorant(null, Floor: 0);
        }
    }
}
