namespace PortfolioOpt.Cli.Tests;

public class UsageTests : FileTests
{
    [Theory]
    [InlineData("frontiers FILE", "no command named 'frontiers'")]
    [InlineData("frontier", "No file")]
    [InlineData("frontier absent.csv", "absent.csv")]
    [InlineData("frontier FILE --pionts 5", "no flag --pionts")]
    [InlineData("frontier FILE --points", "--points")]
    [InlineData("frontier FILE --points 0", "--points: '0'")]
    [InlineData("frontier FILE --points 2.5", "whole number")]
    [InlineData("frontier FILE --points 3 --targets 0.004", "--targets and --points")]
    [InlineData("frontier FILE --targets 0.004 --return-range 0:1%", "--targets and --return-range")]
    [InlineData("frontier FILE --targets 0.004,,0.005", "empty item")]
    [InlineData("frontier FILE --return-range 2%:1%", "--return-range: '2%:1%'")]
    [InlineData("frontier FILE --return-range 0:1% --points 1", "cannot span")]
    [InlineData("frontier FILE --corners --points 5", "--corners and --points")]
    [InlineData("frontier FILE --corners --risk es,fh", "Use --points for fh")]
    [InlineData("frontier FILE --target-return 0.004", "no flag --target-return")]
    [InlineData("optimize FILE --target-return NaN", "not a number")]
    [InlineData("optimize FILE --max-weight 0,5", "--max-weight: '0,5'")]
    [InlineData("optimize FILE --min-weight 0.3 --max-weight 0.25", "above --max-weight")]
    [InlineData("optimize FILE --risk es:0.95", "use es:0.05")]
    [InlineData("optimize FILE --risk volatilty", "'volatility'")]
    [InlineData("optimize FILE --risk es,es", "twice")]
    [InlineData("optimize FILE --risk es --risk var", "more than once")]
    [InlineData("optimize FILE --risk es --quantile lower", "--quantile changes none")]
    [InlineData("optimize FILE --risk es --exact", "--exact is for")]
    [InlineData("optimize FILE --risk es --seed 1", "--seed is for")]
    [InlineData("optimize FILE --risk fh --engine ortools", "--engine chooses")]
    [InlineData("optimize FILE --engine glpk", "simplex, ortools")]
    [InlineData("optimize FILE --threads 0", "--threads: '0'")]
    [InlineData("optimize FILE --time-limit 0", "seconds")]
    [InlineData("optimize FILE --risk es --covariance c.csv", "only volatility")]
    [InlineData("optimize FILE --constraints absent.txt", "no such file")]
    [InlineData("optimize --means m.csv", "both needed")]
    [InlineData("optimize --means m.csv --covariance c.csv --risk volatility,es", "needs scenarios")]
    [InlineData("optimize --means m.csv --covariance c.csv --kind prices", "--kind is about reading")]
    [InlineData("optimize FILE --out --format json", "--out")]
    [InlineData("optimize FILE --out result.xlsx", "names no format")]
    [InlineData("optimize FILE --out result.csv --format json", "contradicts")]
    [InlineData("optimize FILE --out absent/result.csv", "folder does not exist")]
    public void BadUsageIsExitTwoWithItsCause(string line, string words)
    {
        string file = Write(Market.Random(1));
        Portopt.Run(Split(line, ("FILE", file))).Fails(2, words);
    }

    [Theory]
    [InlineData("compare FILE --points 4 --format json")]
    [InlineData("backtest FILE --risk es,fh --format json")]
    [InlineData("forecast FILE --window 50 --format json")]
    [InlineData("diversify FILE --risk es,volatility --format json")]
    [InlineData("diversify bonds --risk es --format json")]
    [InlineData("gamble --outcomes 120,-100 --simulate --paths 50 --rounds 100 --format json")]
    [InlineData("simulate FILE")]
    public void OneThreadGivesTheSameBytes(string line)
    {
        string file = Write(Market.Random(1));
        object[] args = Split(line, ("FILE", file));
        Assert.Equal(Portopt.Run(args).Lines, Portopt.Run([.. args, "--threads", 1]).Lines);
    }

    [Fact]
    public void TheVersionIsGiven() => Assert.Matches(@"^\d+\.\d+\.\d+", Portopt.Run("--version").Lines.Single());

    [Fact]
    public void CancellingLeavesNoResult()
    {
        object[] line = Words($"frontier {Write(Market.Random(1))} --out {PathOf("out.csv")}");
        Portopt.RunOn("", new CancellationToken(canceled: true), line).Fails(1, "Cancelled");
        Assert.Single(Directory.GetFiles(Folder));
    }
}
