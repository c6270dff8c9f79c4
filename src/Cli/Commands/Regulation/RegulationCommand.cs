using System.CommandLine;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Commands;

/// <summary>A command that gives a regulator's figures for each asset, or for one portfolio.</summary>
internal abstract class RegulationCommand : PortoptCommand
{
    private const int TradingDays = 252;
    private const int Weeks = 52;

    private readonly WeightsOption weights;
    private readonly Option<Frequency?> rowsAre;
    private readonly InputOptions input;

    protected RegulationCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        weights = new WeightsOption(this);
        rowsAre = this.AddChoice(
            "--rows-are",
            "The frequency of a file without dates.",
            Frequency.Daily,
            Frequency.Weekly
        );
        input = new InputOptions(this);
        AddOutputOptions();
    }

    /// <summary>The rows that the figures need, in words.</summary>
    protected abstract string Needs { get; }

    /// <summary>Whether the figures mean something for profits in money too.</summary>
    protected virtual bool TakesMoney => false;

    protected sealed override IResult Run(Session session)
    {
        weights.Declare(session);
        ScenarioData data = input.Read(session);
        if (data.Kind == DataKind.Pnl && !TakesMoney)
        {
            throw new InputException(
                $"{Name} works on fractions of net assets, and --kind pnl is money. Give prices or returns."
            );
        }

        int periods = PeriodsPerYear(session, data);
        IResult result = Compute(session, data.Scenarios, [.. weights.ReadReturns(session, data.Scenarios)], periods);
        session.Note("These are the textbook formulas, and no compliance filing.");
        return result;
    }

    protected abstract IResult Compute(
        Session session,
        ScenarioSet scenarios,
        IReadOnlyList<(string Name, Outcomes Returns)> positions,
        int periodsPerYear
    );

    private int PeriodsPerYear(Session session, ScenarioData data)
    {
        if (data.PeriodsPerYear is int fromDates)
        {
            session.Refuse(rowsAre, "is for a file whose dates do not tell the frequency, and these do. Remove it.");
            return fromDates;
        }

        return session.Get(rowsAre) switch
        {
            Frequency.Daily => TradingDays,
            Frequency.Weekly => Weeks,
            _ => throw new InputException(
                $"{Name} needs {Needs}, and no dates tell the frequency of these. "
                    + "State it with --rows-are daily or --rows-are weekly."
            ),
        };
    }
}
