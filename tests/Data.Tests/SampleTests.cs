using System.Text;
using MathNet.Numerics.Statistics;
using PortfolioOpt.SampleGenerator;

namespace PortfolioOpt.Data.Tests;

public class SampleTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "data", "ukx");
    private static readonly ScenarioData Sample = SampleData.Read();

    [Fact]
    public void TheCommittedFilesAreTheGeneratorsOutput()
    {
        static byte[] Committed(string name) => File.ReadAllBytes(Path.Combine(Folder, name));
        Assert.All(SampleFiles.Generate(), file =>
            Assert.Equal(Encoding.UTF8.GetBytes(file.Value), Committed(file.Key))
        );
        Assert.InRange(Directory.GetFiles(Folder).Sum(file => new FileInfo(file).Length), 1, 999_999);
    }

    [Fact]
    public void ItIsLabelledSyntheticAndRaisesNoWarning()
    {
        Assert.True(Sample.IsSynthetic);
        Mentions(Sample.Summary, "SYNTHETIC", "95 assets, 733 weekly returns, 2000-02-25 to 2014-03-14");
        Assert.Equal((52, 100), (Sample.PeriodsPerYear, Sample.Coverage.Count));
        Mentions(Assert.Single(Sample.Notices), "Left out 5 assets");
        Assert.Empty(SampleData.Read(new() { Missing = MissingPolicy.DropDates }).Warnings);
        Assert.False(ScenarioFile.Read(Input("plain.csv")).IsSynthetic);
    }

    [Fact]
    public void TheFolderReadsLikeTheBundledCopy()
    {
        ScenarioData folder = ScenarioFile.Read(Folder);
        Assert.True(folder.IsSynthetic);
        Assert.Equal(Sample.Scenarios.Means, folder.Scenarios.Means);
        Notes(folder, "ukx-synthetic-sectors.csv", "README.md");
    }

    [Fact]
    public void ItHasTheStatisticsOfFtseWeeks()
    {
        double[][] returns = [.. Sample.Scenarios.Assets.Select(asset => Returns(Sample, asset))];
        double[] volatilities = Array.ConvertAll(returns, Statistics.StandardDeviation);
        double[] index =
        [
            .. Enumerable.Range(0, Sample.Scenarios.Count).Select(t => returns.Average(asset => asset[t])),
        ];
        double[] sizes = Array.ConvertAll(index, Math.Abs);
        int n = returns.Length;
        Close.To(0.0022, returns.Select(Statistics.Mean).Median(), 0.05);
        Close.To(0.027, volatilities.Min(), 0.02);
        Close.To(0.045, volatilities.Median(), 0.02);
        Close.To(0.087, volatilities.Max(), 0.02);
        Close.To(0.3, (Correlation.PearsonMatrix(returns).Enumerate().Sum() - n) / (n * (n - 1)), 0.05);
        Close.To(4.7, returns.Select(Statistics.Kurtosis).Median(), 0.1);
        Close.To(-0.18, index.Min(), 0.05);

        // Without clustering this would be 0, give or take 0.04.
        Assert.InRange(Correlation.Pearson(sizes[1..], sizes[..^1]), 0.15, 0.5);
    }
}
