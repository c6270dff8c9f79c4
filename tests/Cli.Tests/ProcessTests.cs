namespace PortfolioOpt.Cli.Tests;

/// <summary>What only a real process shows: signals, pipes, full disks and a small memory.</summary>
[Trait("Runs", "Tool")]
public class ProcessTests : FileTests
{
    // Some 150 GB of scenarios, so a run that ends has been stopped.
    private const string Endless = "portopt simulate returns.csv --scenarios 40000000";

    public ProcessTests() => Write(Market.Random(1, assets: 200));

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void ASignalWhileWritingLeavesTheOldFileAndNoOther(string signal)
    {
        Write("out.csv", "old");
        using Shell shell = Interruptible($"{Endless} --out out.csv");
        shell.WaitUntil(() =>
            new DirectoryInfo(Folder).GetFiles("out.csv.*").Any(draft => draft is { Exists: true, Length: > 100_000 })
        );
        Shell.Run(Folder, $"kill -{signal} {shell.Id}").Succeeds();

        shell.Finish().Fails(1, "Cancelled");
        Assert.Equal("old", File.ReadAllText(PathOf("out.csv")));
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }

    [Fact]
    public void CtrlCEndsARunThatWaitsForInput()
    {
        using Shell shell = Interruptible("portopt measure returns.csv --weights - --out out.csv");
        Assert.Contains("200 assets", shell.ReadError());
        Shell.Run(Folder, $"kill -INT {shell.Id}").Succeeds();

        shell.Finish().Fails(1, "Cancelled");
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData(Endless)]
    [InlineData(Endless + " --out /dev/stdout")]
    [InlineData("portopt frontier returns.csv --risk volatility --format json")]
    public void AClosedPipeEndsTheRunQuietly(string line)
    {
        Portopt run = Shell.Run(Folder, $"{line} | head -n 1");
        Assert.Single(run.Lines);
        Assert.DoesNotContain("error", run.Error);
    }

    [Theory]
    [InlineData("> /dev/full", "Standard output")]
    [InlineData("--format csv --out /dev/full", "--out /dev/full")]
    public void AFullDiskIsNamed(string destination, string place)
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");
        Shell.Run(Folder, $"portopt measure returns.csv {destination}").Fails(1, place, "the disk is full");
    }

    [Fact]
    public void AFailingStandardErrorStillGivesTheExitCode()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");
        Assert.Equal(2, Shell.Run(Folder, "portopt measure absent.csv 2> /dev/full").Code);
    }

    [Fact]
    public void AClosedStandardInputIsNoFailure() =>
        Assert.Equal(201, Shell.Run(Folder, "portopt measure returns.csv --format csv <&-").Lines.Length);

    [Fact]
    public void ANamedPipeIsWrittenToAndKept()
    {
        Portopt run = Shell.Run(
            Folder,
            "mkfifo out.csv && { cat out.csv & portopt measure returns.csv --out out.csv; } && wait && test -p out.csv"
        );
        Assert.Equal(201, run.Lines.Length);
    }

    [Theory]
    [InlineData("portopt inspect - --out returns.csv < returns.csv")]
    [InlineData("portopt inspect /dev/stdin --out returns.csv < returns.csv")]
    [InlineData("portopt inspect returns.csv --format csv --out /dev/stdout >> returns.csv")]
    public void ARedirectedInputIsNotWrittenOver(string line)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux names the file behind a descriptor.");
        string before = File.ReadAllText(PathOf("returns.csv"));
        Shell.Run(Folder, line).Fails(2, "over the input");
        Assert.Equal(before, File.ReadAllText(PathOf("returns.csv")));
    }

    [Fact]
    public void AHardLinkToTheInputIsReplacedAndTheInputKept()
    {
        string before = File.ReadAllText(PathOf("returns.csv"));
        Shell.Run(Folder, "ln returns.csv twin.csv && portopt measure returns.csv --out twin.csv").Succeeds();
        Assert.Equal(before, File.ReadAllText(PathOf("returns.csv")));
        Assert.StartsWith("name,", File.ReadAllText(PathOf("twin.csv")));
    }

    [Fact]
    public void RunningOutOfMemoryIsAClearError()
    {
        // The limit is in hexadecimal: 32 MB.
        Portopt run = Shell.Run(
            Folder,
            "DOTNET_GCHeapHardLimit=2000000 portopt diversify "
                + "returns.csv --risk volatility --draws 100000 --out out.csv"
        );
        run.Fails(1, "not enough memory");
        Assert.Single(Directory.GetFiles(Folder));
    }

    // Tests that were started in the background inherit an ignored SIGINT, which a shell cannot undo.
    private Shell Interruptible(string line) =>
        new(Folder, $"exec perl -e '$SIG{{INT}} = \"DEFAULT\"; exec @ARGV' {line}");
}
