using PortfolioOpt.Stress;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Problems on which the stress tool found a fault. Each is a file <c>StoredCases/FAULT.NUMBER.json</c>, which the
/// tool's judges must pass, with the result that is listed here.
/// </summary>
public class StoredCaseTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Optimizers.Tests", "StoredCases");

    // By the name of a fault, or of one case where the cases of a fault differ.
    private static readonly Dictionary<string, Action<Trial>> Results = new()
    {
        ["arbitrage-on-the-reference-engine"] = NoAnswer("The problem is unbounded"),
        ["arbitrage-outside-the-tail-of-var"] = NoAnswer("The problem is unbounded"),
        ["entropic-var-on-a-kink"] = Is(Outcome.Optimal),
        ["glop-next-to-a-steep-end"] = IsSolved,
        ["goal-below-an-infinite-riskiness"] = Is(Outcome.Optimal),
        ["holdings-stop-an-unlimited-mean"] = Is(Outcome.Searched),
        ["least-risk-point-below-an-infinite-riskiness"] = Is(Outcome.Optimal),
        ["limit-on-a-riskiness-with-unlikely-scenarios-or-hedges"] = IsSolved,
        ["limit-on-an-infinite-riskiness"] = NoAnswer("No portfolio meets the limit"),
        ["limit-on-var-with-a-target"] = Is(Outcome.Refused),
        ["nearly-tied-means-at-a-range-end"] = Is(Outcome.Optimal),
        ["noisy-covariance-of-cash"] = Is(Outcome.Optimal),
        ["perfect-hedge-split-into-pieces"] = IsSolved,
        ["perfect-hedge-split-into-pieces.1"] = NoAnswer("No portfolio has a mean of"),
        ["range-of-the-whole-mandate"] = NoAnswer("No portfolio has a mean of"),
        ["range-of-the-whole-mandate.4"] = NoAnswer("No portfolio meets the constraints"),
        ["reference-engine-among-barely-tied-means"] = IsSolved,
        ["risk-limit-at-a-vast-riskiness.1"] = NoAnswer("No portfolio within the limits"),
        ["risk-limit-at-a-vast-riskiness.2"] = IsSolved,
        ["risk-limit-stops-an-arbitrage"] = IsSolved,
        ["risk-limit-stops-an-arbitrage.1"] = NoAnswer("No portfolio within the limits"),
        ["riskless-mix-with-a-sure-loss"] = Is(Outcome.Optimal),
        ["search-among-nearly-tied-means"] = IsSolved,
        ["stalled-planes-or-goal"] = Is(Outcome.NoAnswer),
        ["tiny-mean-beside-a-perfect-hedge"] = NoAnswer("There is no best ratio"),
        ["top-of-a-frontier-under-holdings-and-a-curved-limit"] = Is(Outcome.Optimal),
        ["top-of-a-risk-limit-among-duplicates-or-holdings"] = NoAnswer("No portfolio has a mean of"),
    };

    public static TheoryData<string> Cases => [.. CaseNames];

    private static IEnumerable<string> CaseNames =>
        Directory.GetFiles(Folder, "*.json").Select(Path.GetFileNameWithoutExtension).Order();

    [Theory]
    [MemberData(nameof(Cases))]
    public void AStoredCaseHasItsResult(string name)
    {
        var problem = CaseFile.Read(File.ReadAllText(Path.Combine(Folder, $"{name}.json")));

        var trial = Trial.Of(problem, TimeSpan.FromMinutes(2));

        Assert.True(trial.Outcome != Outcome.Fault, trial.Detail);
        Results[KeyOf(name)](trial);
    }

    [Fact]
    public void EveryResultHasACaseAndEveryCaseAResult() =>
        Assert.Equal(Results.Keys.Order(), CaseNames.Select(KeyOf).Distinct().Order());

    private static string KeyOf(string name) => Results.ContainsKey(name) ? name : name.Split('.')[0];

    private static void IsSolved(Trial trial) => Assert.NotEmpty(trial.Points);

    private static Action<Trial> Is(Outcome outcome) => trial => Assert.Equal(outcome, trial.Outcome);

    private static Action<Trial> NoAnswer(string start) =>
        trial =>
        {
            Assert.Equal(Outcome.NoAnswer, trial.Outcome);
            Assert.StartsWith(start, trial.Detail);
        };
}
