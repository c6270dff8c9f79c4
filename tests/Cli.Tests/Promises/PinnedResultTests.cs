namespace PortfolioOpt.Cli.Tests.Promises;

/// <summary>The comparison behind the pins must tell an addition from a break.</summary>
public class PinnedResultTests
{
    private const string Json = """{"risk":0.5,"rows":[{"name":"A"}],"notes":["old"]}""";
    private const string Csv = "name,risk,engine\nA,0.5,simplex\n";

    [Theory]
    [InlineData("""{"more":1,"risk":0.500000001,"rows":[{"name":"A","more":1}],"notes":[]}""", false, false)]
    [InlineData("""{"risk":0.50001,"rows":[{"name":"A"}],"notes":[]}""", true, false)]
    [InlineData("""{"risk":null,"rows":[{"name":"A"}],"notes":[]}""", true, false)]
    [InlineData("""{"risk":0.5,"rows":[{"name":"B"}],"notes":[]}""", true, false)]
    [InlineData("""{"risk":0.5,"rows":[{"name":"A"},{"name":"B"}],"notes":[]}""", true, false)]
    [InlineData("""{"risk":"0.5","rows":[{"name":"A"}],"notes":[]}""", true, true)]
    [InlineData("""{"risk":0.5,"rows":[{"asset":"A"}],"notes":[]}""", true, true)]
    [InlineData("""{"risk":0.5,"rows":[],"notes":[]}""", true, true)]
    [InlineData("""{"risk":0.5,"rows":[{"name":"A"}]}""", true, true)]
    public void JsonMayOnlyGrow(string now, bool breaksValues, bool breaksKeys)
    {
        Assert.Equal(breaksValues, new PinnedResult(keysOnly: false).BreaksInJson(Json, now).Any());
        Assert.Equal(breaksKeys, new PinnedResult(keysOnly: true).BreaksInJson(Json, now).Any());
    }

    [Theory]
    [InlineData("name,more,risk,engine\nA,\"1,2\",0.500000001,newton\n", false, false)]
    [InlineData("name,risk,engine\nA,0.50001,simplex\n", true, false)]
    [InlineData("name,risk,engine\nA,,simplex\n", true, false)]
    [InlineData("name,risk,engine\nA,0.5,simplex\nB,0.5,simplex\n", true, false)]
    [InlineData("name,Risk,engine\nA,0.5,simplex\n", true, true)]
    [InlineData("risk,name,engine\n0.5,A,simplex\n", true, true)]
    [InlineData("name,risk\nA,0.5\n", true, true)]
    public void CsvMayOnlyGrow(string now, bool breaksValues, bool breaksKeys)
    {
        Assert.Equal(breaksValues, new PinnedResult(keysOnly: false).BreaksInCsv(Csv, now).Any());
        Assert.Equal(breaksKeys, new PinnedResult(keysOnly: true).BreaksInCsv(Csv, now).Any());
    }
}
