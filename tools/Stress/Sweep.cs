using System.Diagnostics;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>Tries cases one after another, and prints their faults and the count of each outcome.</summary>
internal sealed class Sweep
{
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(2);

    private readonly Dictionary<Outcome, int> counts = Enum.GetValues<Outcome>().ToDictionary(key => key, _ => 0);
    private readonly Stopwatch total = Stopwatch.StartNew();

    /// <summary>Prints a line for each fault among the seeds, and returns the exit code.</summary>
    public static int Range(int firstSeed, int count, bool listAll)
    {
        var sweep = new Sweep();
        foreach (int seed in Enumerable.Range(firstSeed, count))
        {
            Case problem = new Generator(seed).Draw();
            (Trial trial, TimeSpan time) = sweep.Try(problem);
            bool isNotable = trial.Outcome is Outcome.Fallback or Outcome.Unproven || time > Slow;
            if (trial.Outcome == Outcome.Fault || (listAll && isNotable))
            {
                string firstLine = trial.Detail.Split('\n')[0];
                Console.WriteLine($"{seed} {trial.Outcome} in {time.TotalSeconds:F1} s: {problem} | {firstLine}");
            }
        }

        return sweep.Summarise();
    }

    /// <summary>Prints each case with its portfolios, and returns the exit code.</summary>
    public static int Replay(IEnumerable<(string Name, Case Problem)> cases)
    {
        var sweep = new Sweep();
        foreach ((string name, Case problem) in cases)
        {
            (Trial trial, TimeSpan time) = sweep.Try(problem);
            Console.WriteLine($"{name} {trial.Outcome} in {time.TotalSeconds:F1} s: {problem} | {trial.Detail}");
            foreach (Portfolio point in trial.Points)
            {
                Console.WriteLine(
                    $"  {point.Status} by {point.Engine}: target {point.Target?.Mean}, "
                        + $"mean {point.Mean}, risk {point.Risk}, bound {point.LowerBound}"
                );
                Console.WriteLine($"    {string.Join(" ", point.Weights.Select(weight => $"{weight.Value:G8}"))}");
            }
        }

        return sweep.Summarise();
    }

    private (Trial Trial, TimeSpan Time) Try(Case problem)
    {
        var clock = Stopwatch.StartNew();
        Trial trial = Trial.Of(problem, Hang);
        counts[trial.Outcome]++;
        return (trial, clock.Elapsed);
    }

    private int Summarise()
    {
        TimeSpan processorTime = Environment.CpuUsage.TotalTime;
        Console.WriteLine(string.Join(", ", counts.Select(entry => $"{entry.Key} {entry.Value}")));
        Console.WriteLine($"{total.Elapsed.TotalSeconds:F0} s, {processorTime.TotalSeconds:F0} s of processor time");
        return counts[Outcome.Fault] == 0 ? 0 : 1;
    }
}
