using System.CommandLine;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Cli.Options;

/// <summary>The flags that say how to solve.</summary>
internal sealed class SolverOptions(Command command)
{
    private const double LeastSeconds = 0.001;
    private const double MostSeconds = 1e6;

    private readonly Option<LinearEngine?> engine = command.AddChoice<LinearEngine>(
        "--engine",
        "What solves linear objectives such as es; simplex by default."
    );
    private readonly Option<bool> exact = command.AddSwitch(
        "--exact",
        "For var and holdings: go on until proven or time is up."
    );
    private readonly Option<TimeSpan?> timeLimit = command.AddFlag(
        "--time-limit",
        "SECONDS",
        "The time for proofs, per objective. Default 60. Implies --exact.",
        Seconds
    );
    private readonly Option<double?> effort = command.AddNumber(
        "--effort",
        "X",
        "For var and holdings: search X times as long as usual. Default 1.",
        value => value is >= SolveOptions.LeastEffort and <= SolveOptions.MostEffort,
        "is not an effort from 0.01 to 1000. Write 10 for ten times the usual search."
    );
    private readonly Option<int?> seed = command.AddInteger(
        "--seed",
        "The seed of everything random, such as the searches. Default 0.",
        0,
        int.MaxValue
    );
    private readonly ThreadsOption threads = new(command);

    private enum LinearEngine
    {
        Simplex,
        Ortools,
    }

    public bool IsExact(Session session) => session.Get(exact) || session.Has(timeLimit);

    /// <param name="session">The run.</param>
    /// <param name="objectives">What will be minimised.</param>
    /// <param name="limitsHoldings">Whether the choice of holdings is a search too.</param>
    /// <param name="drawsAtRandom">Whether the command itself uses the seed.</param>
    public SolveOptions Read(
        Session session,
        IReadOnlyList<NamedMeasure> objectives,
        bool limitsHoldings,
        bool drawsAtRandom = false
    )
    {
        // A measure without a descriptor is refused by the solve, with the better message.
        ObjectiveDescriptor?[] descriptors = [.. objectives.Select(each => ObjectiveCatalog.Find(each.Measure))];
        if (descriptors.All(objective => objective is { TakesEngineChoice: false }))
        {
            session.Refuse(engine, "chooses what solves linear objectives such as es, and --risk has none. Remove it.");
        }

        if (!descriptors.Any(objective => objective is { IsSearched: true }))
        {
            if (!limitsHoldings)
            {
                session.RefuseAll(
                    [exact, timeLimit, effort],
                    "is for var and for limits on holdings, and there is neither. "
                        + "Remove it: the other objectives are solved exactly."
                );
            }

            if (!drawsAtRandom && !limitsHoldings)
            {
                session.Refuse(
                    seed,
                    "is for var and for limits on holdings, and there is neither. Remove it: nothing else is random."
                );
            }
        }

        var options = new SolveOptions
        {
            UseReferenceEngine = session.Get(engine) == LinearEngine.Ortools,
            Exact = IsExact(session),
            Effort = session.Get(effort) ?? 1,
            Seed = session.Get(seed) ?? 0,
            Threads = threads.Read(session),
        };
        session.Record("Seed", Invariant($"{options.Seed}"));
        return options with { TimeLimit = session.Get(timeLimit) ?? options.TimeLimit };
    }

    private static TimeSpan? Seconds(string text)
    {
        bool isNumber = Fraction.TryParse(text, out double seconds) && !text.Contains('%', StringComparison.Ordinal);
        if (isNumber && seconds is >= LeastSeconds and <= MostSeconds)
        {
            return TimeSpan.FromSeconds(seconds);
        }

        throw new InputException(
            Invariant($"'{text}' is not a number of seconds from {LeastSeconds} to {MostSeconds}.")
        );
    }
}
