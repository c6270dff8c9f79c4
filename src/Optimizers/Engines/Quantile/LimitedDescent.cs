using PortfolioOpt.Optimizers.Engines.Sequential;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The descent to a local minimum of VaR under curved limits on risk. Newton's method minimises the worst loss outside
/// a tail, and scenarios that set that loss join the tail while it has room.
/// </summary>
internal sealed class LimitedDescent
{
    private const int MostSolves = 50;

    private readonly ResolvedProblem problem;
    private readonly ScenarioSet scenarios;
    private readonly TailModel worstLoss;
    private readonly SequentialProgram program;
    private readonly List<int> tail = [];
    private double room;

    /// <summary>Takes the worst scenarios of the start as the first tail.</summary>
    public LimitedDescent(ResolvedProblem problem, ValueAtRisk measure, double[] start, CancellationToken token)
    {
        this.problem = problem;
        scenarios = problem.Scenarios;
        double[] point = [.. problem.Region.Snap([.. start]), 0];
        double[] costs = [.. new double[start.Length], 1];
        worstLoss = TailModel.StartAt(point, problem, TailForm.WorstLoss(cap: null), costs);
        Outcomes outcomes = scenarios.OutcomesOf(start);
        double level = measure.Evaluate(outcomes);
        room = measure.TailBudget;
        for (int s = 0; s < scenarios.Count; s++)
        {
            if (-outcomes.Values[s] > level)
            {
                Exclude(s);
            }
        }

        point[^1] = level / problem.ReturnScale;
        RiskModel[] limits = new LimitModels(problem, Term.LimitsOf(problem), costs).Models;
        program = new SequentialProgram(problem, [worstLoss, .. limits], costs, point, token);
    }

    /// <exception cref="SolveFailedException">Newton's steps found no optimum.</exception>
    public double[] Run(Aim aim)
    {
        Region region = aim.RegionIn(problem);
        for (int solve = 0; solve < MostSolves; solve++)
        {
            program.Minimise(region);
            double[] prices = worstLoss.ScenarioWeights();
            TakeBackFallen(prices);
            if (MostPromising(prices) is not int binding)
            {
                break;
            }

            Exclude(binding);
        }

        return program.Weights;
    }

    private void Exclude(int scenario)
    {
        tail.Add(scenario);
        worstLoss.Ignore(scenario);
        room -= scenarios.ProbabilityOf(scenario);
    }

    // A member of the tail whose loss has fallen below the level is taken back at no cost.
    private void TakeBackFallen(double[] prices)
    {
        Outcomes outcomes = scenarios.OutcomesOf(program.Weights);
        double boundary = Kernels.Dot(prices, outcomes.Values) + (Tolerance.Gap * problem.ReturnScale);
        foreach (int scenario in tail.FindAll(s => outcomes.Values[s] > boundary))
        {
            tail.Remove(scenario);
            worstLoss.Watch(scenario);
            room += scenarios.ProbabilityOf(scenario);
        }
    }

    // Of the scenarios that set the level and fit into the tail, that with the highest price for its probability.
    private int? MostPromising(double[] prices) =>
        Enumerable
            .Range(0, prices.Length)
            .Where(s => prices[s] > 0 && scenarios.ProbabilityOf(s) <= room)
            .Select(s => (int?)s)
            .MaxBy(s => prices[s!.Value] / scenarios.ProbabilityOf(s.Value));
}
