using System.Text;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Parsing;

namespace PortfolioOpt.Cli.Tests;

public class ConstraintTests : FileTests
{
    private const double None = double.PositiveInfinity;

    private static readonly AssetList Assets = new(["A", "B", "A-B", "7203", "x \"#y\"", "3i.L"]);

    [Theory]
    [InlineData("A <= 25%", "1 0 0 0 0 0", -None, 0.25)]
    [InlineData("A+0.5*B>=1e-1 # comment", "1 0.5 0 0 0 0", 0.1, None)]
    [InlineData("-A - B * 2 + 0.25 = 0.5", "-1 -2 0 0 0 0", 0.25, 0.25)]
    [InlineData("A == 2 B", "1 -2 0 0 0 0", 0, 0)]
    [InlineData("0.1 <= A", "1 0 0 0 0 0", 0.1, None)]
    [InlineData("-25 % <= A + 0.25 <= 0.75", "1 0 0 0 0 0", -0.5, 0.5)]
    [InlineData("0.3 ≥ A − B ≥ 0.1", "1 -1 0 0 0 0", 0.1, 0.3)]
    [InlineData("\"A-B\" + “7203” + \"x \"\"#y\"\"\" + 3i.L <= .5", "0 0 1 1 1 1", -None, 0.5)]
    [InlineData("\uFEFFH + A <= 0.5\r\n\r\nGroup G = A, 7203,\rgroup H = G, A, B", "2 1 0 1 0 0", -None, 0.5)]
    [InlineData("a + 0,5*b <= 12,5%", "1 0.5 0 0 0 0", -None, 0.125)]
    [InlineData("A;<=;0,2;;", "1 0 0 0 0 0", -None, 0.2)]
    [InlineData(",0,<=,B,<=,0.5,", "0 1 0 0 0 0", 0, 0.5)]
    [InlineData("banks <= 0.5\n\"group Banks = A, \"\"a-b\"\"\",,", "1 0 1 0 0 0", -None, 0.5)]
    [InlineData("G|>=|0.5\ngroup;G;=;A;B;7203;", "1 1 0 1 0 0", 0.5, None)]
    [InlineData("G\t=\t1\ngroup\tG\t=\tA\tB\t\t\n```\n\u001A", "1 1 0 0 0 0", 1, 1)]
    public void ALineBecomesARule(string text, string coefficients, double min, double max)
    {
        LinearRule rule = Assert.Single(ConstraintText.Parse(text, "rules.txt", Assets));
        Assert.Equal(
            coefficients,
            string.Join(' ', rule.Coefficients.Select(term => FormattableString.Invariant($"{term.Value}")))
        );
        Assert.Equal((min, max), (rule.Min, rule.Max));
        Assert.EndsWith("(rules.txt, line 1)", rule.Name);
    }

    [Theory]
    [InlineData("B + AA <= 1", 5, "Did you mean 'A'")]
    [InlineData("a-b <= 0.1", 1, "double quotes")]
    [InlineData("0.1 <= A, -B <= 0.2", 9, "one limit on the line")]
    [InlineData("A <= 0.1; B <= 0.2", 9, "one limit on the line")]
    [InlineData("Bnaks <= 1", 1, "Did you mean 'Banks'")]
    [InlineData("A-B <= 0.1", 1, "double quotes")]
    [InlineData("A + 7203 <= 0.1", 5, "both a number and a name")]
    [InlineData("A < 0.1", 3, "<=, >= or =")]
    [InlineData("A => 0.1", 3, "<=, >= or =")]
    [InlineData("A <= 1,500", 7, "decimal mark")]
    [InlineData("A <= 1e999", 6, "too large")]
    [InlineData("A <=  # none", 5, "the line ends")]
    [InlineData("A B <= 1", 3, "found 'B'")]
    [InlineData("A * B <= 1", 5, "a number after *")]
    [InlineData("A - A <= 1", 1, "limits no weight")]
    [InlineData("0 <= A >= 1", 8, "a range")]
    [InlineData("0 <= A <= B", 8, "a range")]
    [InlineData("\"A <= 1", 1, "no partner")]
    [InlineData("group A = B", 7, "already names")]
    [InlineData("group Banks = B", 7, "already names")]
    [InlineData("group G = A, A", 14, "twice")]
    [InlineData("group G = A B", 13, "a comma")]
    [InlineData("group G =", 10, "the name of an asset")]
    public void AnErrorHasItsPlaceAndWayOut(string line, int column, string words)
    {
        string message = Assert
            .Throws<InputException>(() => ConstraintText.Parse($"group Banks = A, B\n\n{line}", "rules.txt", Assets))
            .Message;
        Assert.StartsWith($"rules.txt, line 3, column {column}: ", message);
        Assert.Contains(words, message);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryObjectiveKeepsEveryLine(int seed)
    {
        File.WriteAllText(
            PathOf("rules.txt"),
            "group Calm = A2, A1\nCalm <= 25%\nA5 + 0.5*A4 >= 0.4\nA3 = 0.125\n",
            seed % 2 == 0 ? Encoding.Unicode : Encoding.UTF8
        );
        var portfolios = Portopt
            .RunJson($"optimize {Write(Market.Random(seed))} --constraints {PathOf("rules.txt")}")
            .Items("portfolios");
        Assert.Equal(4, portfolios.Length);
        Assert.All(portfolios.Select(portfolio => portfolio.Figures("weights")), w =>
        {
            Assert.True(w["A1"] + w["A2"] <= 0.25 + 1e-9 && w["A5"] + (0.5 * w["A4"]) >= 0.4 - 1e-9);
            Assert.Equal(0.125, w["A3"], 1e-9);
        });
    }

    [Theory]
    [InlineData("A1 + A2 <= 25", "write 25%")]
    [InlineData("A1 >= -0.1", "--allow-short")]
    [InlineData("group G = A1", "holds no limit")]
    public void ALineThatCannotBindIsPointedOut(string line, string words)
    {
        string rules = Write("rules.txt", line);
        Portopt run = Portopt.Run($"optimize {Write(Market.Random(1))} --risk es --constraints {rules}");
        Assert.Contains(words, run.Succeeds().Error);
    }
}
