using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>The piecewise linear measures as the textbook writes them for a linear solver.</summary>
internal sealed class LinearFormulation
{
    private readonly PortfolioModel model;
    private readonly ScenarioSet scenarios;

    // Each row that holds returns, with its scenario; -1 for the row that holds their means.
    private readonly List<(int Scenario, Constraint Row)> rows = [];

    /// <summary>Makes a measure, for which <see cref="Covers"/> is true, the objective of a model.</summary>
    public LinearFormulation(PortfolioModel model, ScenarioSet scenarios, RiskMeasure measure)
    {
        this.model = model;
        this.scenarios = scenarios;
        switch (measure)
        {
            case ExpectedShortfall or WorstCase:
                AddShortfall((measure as TailMeasure)?.Alpha ?? 0, 1, s => Returns(s));
                break;
            case Spectral mix:
                mix.Levels.ToList().ForEach(level => AddShortfall(level.Alpha, level.Weight, s => Returns(s)));
                break;
            case ConditionalDrawdown or MaximumDrawdown:
                AddDrawdowns((measure as TailMeasure)?.Alpha ?? 0);
                break;
            case Expectile expectile:
                AddExpectile(expectile.Tau);
                break;
            default:
                ForEachScenario(s =>
                    model.Objective.SetCoefficient(Excess(Returns(s, centred: true)), 2 * scenarios.ProbabilityOf(s))
                );
                break;
        }
    }

    public static bool Covers(RiskMeasure measure) =>
        measure
            is ExpectedShortfall
                or WorstCase
                or MeanAbsoluteDeviation
                or Expectile
                or ConditionalDrawdown
                or MaximumDrawdown
                or Spectral { Levels.Count: > 0 };

    /// <summary>After a solve, the dual weight of each scenario.</summary>
    public double[] ScenarioWeights()
    {
        double[] q = new double[scenarios.Count];
        foreach ((int scenario, Constraint row) in rows)
        {
            double dual = row.DualValue();
            if (scenario >= 0)
            {
                q[scenario] += dual;
            }
            else
            {
                ForEachScenario(s => q[s] += dual * scenarios.ProbabilityOf(s));
            }
        }

        return q;
    }

    // Rockafellar-Uryasev: min z + Σ p u / α with gain + z + u ≥ 0 and u ≥ 0. For α = 0 there is no u, and z is the
    // worst loss.
    private void AddShortfall(double alpha, double weight, Func<int, Constraint> gain)
    {
        Variable z = model.AddThreshold(weight);
        ForEachScenario(s =>
        {
            Constraint row = gain(s);
            row.SetCoefficient(z, 1);
            if (alpha > 0)
            {
                model.Objective.SetCoefficient(Excess(row), weight * scenarios.ProbabilityOf(s) / alpha);
            }
        });
    }

    // d[t] ≥ d[t - 1] - return[t] and d[t] ≥ 0, then the shortfall of d.
    private void AddDrawdowns(double alpha)
    {
        Variable? before = null;
        AddShortfall(alpha, 1, s =>
        {
            Constraint step = Returns(s);
            Constraint gain = model.Solver.MakeConstraint(0, double.PositiveInfinity);
            if (before is not null)
            {
                step.SetCoefficient(before, -1);
            }

            gain.SetCoefficient(before = Excess(step), -1);
            return gain;
        });
    }

    // min z with mean + z - κ Σ p u ≥ 0, where u ≥ loss - z and κ = (1 - 2τ)/τ.
    private void AddExpectile(double tau)
    {
        Variable z = model.AddThreshold(1);
        Constraint balance = model.AddGain(scenarios.Means.Values.ToArray());
        balance.SetCoefficient(z, 1);
        rows.Add((-1, balance));
        ForEachScenario(s =>
        {
            Constraint row = Returns(s);
            row.SetCoefficient(z, 1);
            balance.SetCoefficient(Excess(row), -(1 - (2 * tau)) / tau * scenarios.ProbabilityOf(s));
        });
    }

    private Constraint Returns(int scenario, bool centred = false)
    {
        rows.Add(
            (
                scenario,
                model.AddGain([
                    .. scenarios.Columns.Select(
                        (column, j) => column[scenario] - (centred ? scenarios.Means.Values[j] : 0)
                    ),
                ])
            )
        );
        return rows[^1].Row;
    }

    private Variable Excess(Constraint row)
    {
        Variable excess = model.Solver.MakeNumVar(0, double.PositiveInfinity, "");
        row.SetCoefficient(excess, 1);
        return excess;
    }

    private void ForEachScenario(Action<int> action)
    {
        for (int s = 0; s < scenarios.Count; s++)
        {
            action(s);
        }
    }
}
