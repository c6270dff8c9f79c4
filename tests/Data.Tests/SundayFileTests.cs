using static System.FormattableString;

namespace PortfolioOpt.Data.Tests;

/// <summary>Weekly files that are all dated on Sundays, by the first day of the week or by its last.</summary>
public sealed class SundayFileTests : IDisposable
{
    private const int Weeks = 150;

    private static readonly DateOnly FirstFriday = new(2021, 1, 8);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private readonly Random random = new(5);
    private readonly double[] market;

    public SundayFileTests() => market = Shocks();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(DatedBy.FirstDay, DatedBy.LastDay)]
    [InlineData(DatedBy.LastDay, DatedBy.FirstDay)]
    public void FilesThatAreAWeekApartAreLinedUp(DatedBy ofA, DatedBy ofOthers)
    {
        double[] a = Write("A", ofA, market);
        double[] b = Write("B", ofOthers, market);
        double[] c = Write("C", ofOthers, market);
        ScenarioData data = ReadAll();
        Same(a, Returns(data, "A"));
        Same(b, Returns(data, "B"));
        Same(c, Returns(data, "C"));
        Assert.Equal("2021-01-10", data.First);
        Mentions(Assert.Single(data.Notices), "were taken as dated by their first day", "--dated-by");

        Assert.Equal(Weeks - 1, ReadAll(DatedBy.LastDay).Scenarios.Count);
    }

    [Fact]
    public void FilesThatAreAWeekApartMeetOneOfFridays()
    {
        double[] a = Write("A", DatedBy.FirstDay, market);
        double[] b = Write("B", DatedBy.LastDay, market);
        double[] c = Write("C", datedBy: null, market);
        ScenarioData data = ReadAll();
        Same(a, Returns(data, "A"));
        Same(b, Returns(data, "B"));
        Same(c, Returns(data, "C"));
    }

    [Fact]
    public void FilesThatAreDatedAlikeKeepTheirDates()
    {
        Write("A", DatedBy.FirstDay, market);
        Write("B", DatedBy.FirstDay, market);
        ScenarioData data = ReadAll();
        Assert.Equal("2021-01-03", data.First);
        Assert.Empty(data.Notices);
    }

    [Fact]
    public void FilesWhoseReturnsDoNotTellAreQuestioned()
    {
        Write("A", DatedBy.FirstDay, market);
        Write("B", DatedBy.FirstDay, Shocks());
        ScenarioData data = ReadAll();
        Assert.Equal(Weeks, data.Scenarios.Count);
        Mentions(Assert.Single(data.Notices), "B.csv", "a week apart", "--dated-by");
        Assert.Empty(ReadAll(DatedBy.FirstDay).Notices);
    }

    [Fact]
    public void AFundThatPartlyFollowsAWeekLateIsNotMoved()
    {
        Write("A", DatedBy.LastDay, market);
        Write("B", DatedBy.LastDay, [.. market.Zip(market.Prepend(0), (now, before) => (0.6 * now) + (0.8 * before))]);
        Assert.Equal(Weeks, ReadAll().Scenarios.Count);
    }

    private double[] Shocks() => [.. Enumerable.Range(0, Weeks).Select(_ => 0.06 * (random.NextDouble() - 0.5))];

    private ScenarioData ReadAll(DatedBy? datedBy = null) =>
        ScenarioFile.Read(folder.FullName, new() { DatedBy = datedBy }, TestContext.Current.CancellationToken);

    // Writes an asset that follows some moves, dated on Fridays if it is by neither Sunday, and gives its returns.
    private double[] Write(string name, DatedBy? datedBy, double[] moves)
    {
        int shift = datedBy switch
        {
            DatedBy.FirstDay => -5,
            DatedBy.LastDay => 2,
            _ => 0,
        };
        double[] returns = [.. moves.Zip(Shocks(), (shared, own) => shared + (0.7 * own))];
        double PriceAfter(int weeks) => returns.Take(weeks).Aggregate(100.0, (price, move) => price * (1 + move));
        string Row(int t) => Invariant($"{FirstFriday.AddDays((7 * t) + shift):O},{PriceAfter(t)}");
        File.WriteAllBytes(Path.Combine(folder.FullName, $"{name}.csv"), Bytes(Lines("Date,Close", Weeks + 1, Row)));
        return returns;
    }
}
