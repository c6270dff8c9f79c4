using System.CommandLine;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>The flags that place the points of a frontier.</summary>
internal sealed class TargetOptions(Command command)
{
    private const int DefaultPoints = 50;
    private const int MostPoints = 100_000;

    private readonly Option<int?> points = command.AddInteger(
        "--points",
        "Points from the least risk to the highest mean. Default 50.",
        1,
        MostPoints
    );
    private readonly Option<double[]?> targets = command.AddNumbers(
        "--targets",
        "A,B,...",
        "These means instead; each point has at least its target."
    );
    private readonly Option<double[]?> range = command.AddFlag(
        "--return-range",
        "LO:HI",
        "--points means from LO to HI, held exactly.",
        LowAndHigh
    );

    public Option[] Flags => [points, targets, range];

    public int Points(Session session) => session.Get(points) ?? DefaultPoints;

    /// <summary>The means that the user chose; null where they are left to the frontier.</summary>
    public IReadOnlyList<ReturnTarget>? Targets(Session session)
    {
        session.AtMostOneOf(targets, points);
        session.AtMostOneOf(targets, range);
        if (session.Get(range) is not [double low, double high])
        {
            return session.Get(targets)?.Select(ReturnTarget.AtLeast).ToArray();
        }

        if (Points(session) == 1 && low < high)
        {
            throw new InputException(
                "--points 1 cannot span --return-range. Ask for more points, or give the same mean at both ends."
            );
        }

        return ReturnTarget.Range(low, high, Points(session), exact: true);
    }

    private static double[] LowAndHigh(string text)
    {
        if (text.Split(':') is [string first, string second])
        {
            double low = Flag.Number(first);
            double high = Flag.Number(second);
            if (low <= high)
            {
                return [low, high];
            }
        }

        throw new InputException(
            $"'{text}' is not a range from a lower mean to a higher one. Write it like -0.01:0.02."
        );
    }
}
