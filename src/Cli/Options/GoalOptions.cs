using System.CommandLine;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Options;

/// <summary>The flags that choose one point of a frontier.</summary>
/// <param name="command">The command that gets them.</param>
/// <param name="givesSharpe">Whether it has Sharpe ratios, which <c>--risk-free</c> serves too.</param>
internal sealed class GoalOptions(Command command, bool givesSharpe = false)
{
    private readonly Option<double?> targetReturn = command.AddNumber(
        "--target-return",
        "X",
        "The least mean return per period."
    );
    private readonly Option<double?> maxRisk = command.AddNumber(
        "--max-risk",
        "X",
        "The highest mean with at most this risk per period."
    );
    private readonly Option<bool> maxRatio = command.AddSwitch(
        "--max-ratio",
        "The highest (mean - risk-free rate) / risk."
    );
    private readonly Option<double?> riskFree = command.AddNumber(
        "--risk-free",
        "X",
        $"The risk-free rate of {(givesSharpe ? "the Sharpe ratio and " : "")}--max-ratio, per period. Default 0."
    );
    private readonly Option<double?> riskAversion = command.AddAmount(
        "--risk-aversion",
        "L",
        "The highest mean - L * risk."
    );

    /// <summary>Refuses more than one goal or target.</summary>
    public void Check(Session session)
    {
        session.AtMostOneOf(targetReturn, maxRisk, maxRatio, riskAversion);
        if (!givesSharpe && !session.Has(maxRatio))
        {
            session.Refuse(riskFree, "serves only --max-ratio. Add that, or remove it.");
        }
    }

    public ReturnTarget? Target(Session session) =>
        session.Get(targetReturn) is double mean ? ReturnTarget.AtLeast(mean) : null;

    /// <summary>The risk-free rate per period. The user is told what it makes in a year.</summary>
    public double RiskFree(Session session)
    {
        Units units = session.Units;
        double rate = session.Get(riskFree) ?? 0;
        if (rate != 0 && units.PeriodsPerYear is int periods and > 1)
        {
            session.Note($"--risk-free is per period of the data: it makes {units.Format(rate * periods)} a year.");
        }

        return rate;
    }

    /// <summary>The goal, in the units of the data that were read; null for the least risk.</summary>
    public StatedGoal? Read(Session session)
    {
        Units units = session.Units;
        if (session.Get(maxRisk) is double most)
        {
            return StatedGoal.MostReturn(most, units);
        }

        if (session.Get(riskAversion) is double aversion)
        {
            return StatedGoal.Utility(aversion, units);
        }

        if (!session.Get(maxRatio))
        {
            return null;
        }

        double rate = RiskFree(session);
        if (session.Source?.Estimates?.Benchmark is not null)
        {
            session.Note(
                "The ratio divides the mean less --risk-free by a risk against the benchmark. "
                    + "For the information ratio, give the benchmark's mean as --risk-free."
            );
        }

        return StatedGoal.BestRatio(rate, units);
    }
}
