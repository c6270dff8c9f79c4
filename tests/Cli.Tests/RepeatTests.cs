using System.Net;
using System.Text.RegularExpressions;

namespace PortfolioOpt.Cli.Tests;

/// <summary>A page holds all that is needed to repeat its run.</summary>
public class RepeatTests : FileTests
{
    private string Page => File.ReadAllText(PathOf("page.html"));

    [Fact]
    [Trait("Runs", "Tool")]
    public void ThePastedCommandGivesTheSameResult()
    {
        string[] names = ["it's \"$HOME\"", "a  <b> `id` *", "Société 株!", "back\\slash;&", "E"];
        Market market = Market.Random(1) with { Names = names };
        string file = Write(market, "my  prices 'é' $(id) <1>.csv");
        string means = Write(
            "line\nbreak\u00A0'.csv",
            "asset,mean\n" + string.Concat(names[..4].Select(name => $"{Market.Quote(name)},0.001\n"))
        );
        string[] line =
        [
            "optimize",
            file,
            "--risk",
            "volatility",
            "--limit",
            "es:10%<=0.2",
            "--assets",
            string.Join(",", names[..4]),
            "--means",
            means,
        ];

        // Both runs are of the same program, since the last digits can differ between builds.
        string quoted = string.Join(' ', line.Select(word => $"'{word.Replace("'", @"'\''")}'"));
        string first = Shell.Run(Folder, $"portopt {quoted} --format json --report page.html").Succeeds().Output;
        Assert.Equal(first, Shell.Run(Folder, $"{Block("command")} --format json").Succeeds().Output);
    }

    [Fact]
    public void TheShellGetsBackEveryWord()
    {
        string[] words = ["", "=a", "~", "#", "a b", "'", "\"", "$x", "<", "{a,b}", "!!", "é株", "\t\\'\n", "\u202E"];
        string line = $@"printf '%s\0' {string.Join(' ', words.Select(Hosting.ShellWord.Of))}";
        Assert.Equal(words, Shell.Run(Folder, line).Succeeds().Output.Split('\0')[..^1]);
    }

    [Fact]
    [Trait("Runs", "Tool")]
    public void StandardInputAndAFileNamedLikeAFlagAreRepeated()
    {
        Write(Market.Random(1), "-r.csv");
        Write("rules.txt", "A1 <= 10%\n");
        const string Line = "portopt optimize --risk volatility --constraints - -- -r.csv";
        Shell.Run(Folder, $"cat rules.txt | {Line.Replace("--risk", "--report page.html --risk")}").Succeeds();
        Assert.Equal(Line, Block("command"));
        Assert.Equal(Shell.Run(Folder, "sha256sum -- -r.csv - < rules.txt").Lines, Block("checksums").Split('\n'));
    }

    [Fact]
    public void TheChecksumsAreThoseOfTheFilesRead()
    {
        Market market = Market.Random(2);
        Directory.CreateDirectory(PathOf("in"));
        Write(new Market(market.Names[..2], market.Columns[..2]), "in/a\\b.csv");
        Write(new Market(market.Names[2..], market.Columns[2..]), "in/c d.csv");
        Array.ForEach(["in/.hidden.csv", "in/~$lock.xlsx", "in/notes.pdf"], name => Write(name, "not read"));
        string held = Write("held.csv", "asset,weight\nA1,1\n");
        Portopt
            .Run($"backtest {PathOf("in")} --risk volatility --current {held} --report {PathOf("page.html")}")
            .Succeeds();
        Assert.Equal(Shell.Run(Folder, $"sha256sum {Folder}/in/*.csv {held}").Lines, Block("checksums").Split('\n'));
    }

    [Fact]
    [Trait("Runs", "Tool")]
    public void ANamedPipeIsReadWholeAndHasNoChecksum()
    {
        Write(Market.Random(3));
        const string Line = "portopt optimize <(cat returns.csv) --risk volatility --report page.html --format json";
        Assert.Equal(100, Shell.Run(Folder, Line).Json.Number("scenarios"));
        Assert.Contains("has no checksum", Page);
    }

    [Fact]
    public void AMissingFileIsStillTheReadersError() =>
        Portopt.Run($"optimize {PathOf("absent/a.csv")} --report {PathOf("page.html")}").Fails(2, "no such file");

    [Fact]
    public void TheMembersOfEachGroupAreListed()
    {
        string rules = Write(
            "rules.txt",
            "All <= 90%\ngroup \"<B> \"\"s\" = a2, A1\ngroup All = \"<B> \"\"s\", A4 # nested\n"
        );
        Portopt
            .Run($"optimize {Write(Market.Random(4))} --risk es --constraints {rules} --report {PathOf("page.html")}")
            .Succeeds();
        Assert.Contains("<dt>Group &lt;B&gt; &quot;s</dt><dd>A1, A2</dd><dt>Group All</dt><dd>A1, A2, A4</dd>", Page);
    }

    private string Block(string id) =>
        WebUtility.HtmlDecode(Regex.Match(Page, $"""<pre id="{id}"[^>]*>([^<]*)</pre>""").Groups[1].Value);
}
