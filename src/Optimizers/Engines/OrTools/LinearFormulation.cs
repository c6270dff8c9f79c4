using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// The building blocks of piecewise linear measures, as the textbook writes them for a linear solver. Each adds its
/// variables and rows to a model, and its value to that model's objective.
/// </summary>
internal sealed class LinearFormulation(PortfolioModel model, ScenarioSet scenarios)
{
    // Stands for a scenario in the row that holds the mean returns.
    private const int AllScenarios = -1;

    // Each row that holds returns, with its scenario.
    private readonly List<(int Scenario, Constraint Row)> rows = [];

    /// <summary>Expected shortfall times a weight, or for α = 0 the worst loss.</summary>
    public void AddShortfall(double alpha, double weight = 1) => AddShortfallOf(s => AddReturns(s), alpha, weight);

    /// <summary>weight · E max(0, loss), where the loss counts from 0 or from the portfolio's mean.</summary>
    public void AddExpectedLoss(double weight, bool fromMean)
    {
        for (int s = 0; s < scenarios.Count; s++)
        {
            Variable loss = AddExcess(AddReturns(s, fromMean));
            model.Objective.SetCoefficient(loss, weight * scenarios.ProbabilityOf(s));
        }
    }

    /// <summary>The expected shortfall of drawdowns d, where d[t] ≥ d[t - 1] - return[t] and d[t] ≥ 0.</summary>
    public void AddDrawdowns(double alpha)
    {
        Variable? drawdown = null;
        Constraint AddDrawdown(int period)
        {
            Constraint step = AddReturns(period);
            Constraint gain = model.Solver.MakeConstraint(0, double.PositiveInfinity);
            if (drawdown is not null)
            {
                step.SetCoefficient(drawdown, -1);
            }

            drawdown = AddExcess(step);
            gain.SetCoefficient(drawdown, -1);
            return gain;
        }

        AddShortfallOf(AddDrawdown, alpha, weight: 1);
    }

    /// <summary>The least z with mean + z - κ Σ p u ≥ 0, where u ≥ loss - z and κ = (1 - 2τ)/τ.</summary>
    public void AddExpectile(double tau)
    {
        double kappa = (1 - (2 * tau)) / tau;
        Variable z = model.AddThreshold(1);
        Constraint balance = model.AddGain(scenarios.Means.Values.ToArray());
        balance.SetCoefficient(z, 1);
        rows.Add((AllScenarios, balance));
        for (int s = 0; s < scenarios.Count; s++)
        {
            Constraint row = AddReturns(s);
            row.SetCoefficient(z, 1);
            balance.SetCoefficient(AddExcess(row), -kappa * scenarios.ProbabilityOf(s));
        }
    }

    /// <summary>After a solve, the dual weight of each scenario.</summary>
    public double[] ScenarioWeights()
    {
        double[] q = new double[scenarios.Count];
        foreach ((int scenario, Constraint row) in rows)
        {
            double dual = row.DualValue();
            if (scenario != AllScenarios)
            {
                q[scenario] += dual;
                continue;
            }

            for (int s = 0; s < q.Length; s++)
            {
                q[s] += dual * scenarios.ProbabilityOf(s);
            }
        }

        return q;
    }

    // Rockafellar-Uryasev: min z + Σ p u / α with gain + z + u ≥ 0 and u ≥ 0. For α = 0 there is no u, and z is the
    // worst loss.
    private void AddShortfallOf(Func<int, Constraint> addGain, double alpha, double weight)
    {
        Variable z = model.AddThreshold(weight);
        for (int s = 0; s < scenarios.Count; s++)
        {
            Constraint row = addGain(s);
            row.SetCoefficient(z, 1);
            if (alpha > 0)
            {
                model.Objective.SetCoefficient(AddExcess(row), weight * scenarios.ProbabilityOf(s) / alpha);
            }
        }
    }

    private Constraint AddReturns(int scenario, bool fromMean = false)
    {
        double OriginOf(int asset) => fromMean ? scenarios.Means.Values[asset] : 0;
        Constraint row = model.AddGain([.. scenarios.Columns.Select((column, j) => column[scenario] - OriginOf(j))]);
        rows.Add((scenario, row));
        return row;
    }

    // A variable of 0 or more that makes up for what the row lacks.
    private Variable AddExcess(Constraint row)
    {
        Variable excess = model.Solver.MakeNumVar(0, double.PositiveInfinity, "");
        row.SetCoefficient(excess, 1);
        return excess;
    }
}
