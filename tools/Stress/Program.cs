using System.Diagnostics;
using PortfolioOpt.Stress;

const string Usage = """
    Solves seeded random problems and judges each answer. Exits with 1 if any is faulted.

      (nothing)            seeds 0 to 9,999
      FIRST COUNT [--all]  a range of seeds; --all also lists fallbacks, unproven answers and slow cases
                           from 1,000,000 on, the cases are large
      --replay SEED...     each case in full
      --cancel [NAME]      how long large solves take to end when they are cancelled
    """;
if (args is ["--cancel", ..])
{
    TimeSpan worst = TimeSpan.Zero;
    foreach ((string name, TimeSpan longest, int cancelled) in Interruptions.Measure(args.ElementAtOrDefault(1) ?? ""))
    {
        Console.WriteLine($"{name}: at most {longest.TotalSeconds:F2} s in {cancelled} cancellations");
        worst = longest > worst ? longest : worst;
    }

    return worst <= TimeSpan.FromSeconds(1) ? 0 : 1;
}

TimeSpan limit = TimeSpan.FromSeconds(60);
TimeSpan slow = TimeSpan.FromSeconds(2);
(bool replay, bool all) = (args.Contains("--replay"), args.Contains("--all"));
int[] numbers =
[
    .. args.Except(["--replay", "--all"]).Any(arg => !int.TryParse(arg, out _))
        ? [-1]
        : args.Where(arg => int.TryParse(arg, out _)).Select(int.Parse),
];
if (numbers.Any(number => number < 0) || (replay ? numbers.Length == 0 : numbers.Length is not (0 or 2)))
{
    Console.Error.WriteLine(Usage);
    return 2;
}

var counts = Enum.GetValues<Outcome>().ToDictionary(outcome => outcome, _ => 0);
var total = Stopwatch.StartNew();
foreach (
    int seed in replay ? numbers
    : numbers is [int first, int count] ? Enumerable.Range(first, count)
    : Enumerable.Range(0, 10_000)
)
{
    var clock = Stopwatch.StartNew();
    Case problem = new Generator(seed).Draw();
    Trial trial = Trial.Of(problem, limit);
    counts[trial.Outcome]++;
    if (
        replay
        || trial.Outcome == Outcome.Fault
        || (all && (trial.Outcome is Outcome.Fallback or Outcome.Unproven || clock.Elapsed > slow))
    )
    {
        Console.WriteLine(
            $"{seed} {trial.Outcome} in {clock.Elapsed.TotalSeconds:F1} s: "
                + $"{problem} | {(replay ? trial.Detail : trial.Detail.Split('\n')[0])}"
        );
    }

    foreach (var point in replay ? trial.Points : [])
    {
        Console.WriteLine(
            $"  {point.Status} by {point.Engine}: target {point.Target?.Mean}, "
                + $"mean {point.Mean}, risk {point.Risk}, bound {point.LowerBound}"
        );
        Console.WriteLine($"    {string.Join(" ", point.Weights.Select(weight => $"{weight.Value:G8}"))}");
    }
}

Console.WriteLine(string.Join(", ", counts.Select(entry => $"{entry.Key} {entry.Value}")));
Console.WriteLine(
    $"{total.Elapsed.TotalSeconds:F0} s, {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of processor time"
);
return counts[Outcome.Fault] == 0 ? 0 : 1;
