namespace PortfolioOpt.Cli.Tests;

/// <summary><c>--effort</c> reaches the search in every command that has one, and threads change no byte.</summary>
public class EffortTests : FileTests
{
    [Theory]
    [InlineData("compare --points 4")]
    [InlineData("diversify --draws 2")]
    [InlineData("backtest --window 250 --step 25")]
    [InlineData("backtest --window 250 --step 25 --cost 0.001")]
    [InlineData("forecast --backtest --fit-window 250 --step 25 --window 20")]
    public void TheEffortChangesTheSearchAndTheThreadsDoNot(string command)
    {
        string[] words = command.Split(' ');
        object[] line = [words[0], Write(Market.Random(1, assets: 25, rows: 300)), .. words[1..], "--risk", "var"];
        string Result(params object[] flags) => Portopt.RunJson([.. line, .. flags]).GetRawText();

        string usual = Result();

        Assert.Equal(usual, Result("--effort", 1, "--threads", 1));
        Assert.NotEqual(usual, Result("--effort", 0.01));
    }
}
