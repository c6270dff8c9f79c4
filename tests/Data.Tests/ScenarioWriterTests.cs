using System.Globalization;
using System.Text;
using PortfolioOpt.Data.Simulation;

namespace PortfolioOpt.Data.Tests;

public class ScenarioWriterTests
{
    [Fact]
    public void EveryNumberReadsBackExactly()
    {
        var random = new Random(1);
        double[] edges =
        [
            .. Enumerable
                .Range(-45, 90)
                .SelectMany(k => (double[])[Math.Pow(2, k), Math.Pow(10, k)])
                .SelectMany(x => (double[])[x, Math.BitIncrement(x), Math.BitDecrement(x)]),
        ];
        IEnumerable<double> draws = Enumerable
            .Range(0, 100_000)
            .Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 16)));
        Assert.All(draws.Concat(edges).Append(double.MinValue).Append(double.Epsilon), value =>
            Assert.Equal(value, double.Parse(Digits(value), CultureInfo.InvariantCulture))
        );
        Assert.Equal(["0.05", "-1", "0"], [Digits(0.05), Digits(-1), Digits(-0.0)]);
    }

    [Theory]
    [InlineData(DataKind.Returns)]
    [InlineData(DataKind.Pnl)]
    public void TheFileHoldsTheDrawsAndSaysWhatTheyAre(DataKind kind)
    {
        // Without its heading, the reader would take these numbers for prices.
        string[] names = ["=1+1", "A, \"B\"", "7203", "Zürich"];
        var history = ScenarioSet.WrapColumns(names, names.Select((_, j) => (double[])[100 + j, 101, 103.5]));
        ScenarioModel model = new HistoryModels(history, horizon: 1, kind).Normal();
        var options = new DrawOptions { Count = 700, Seed = 4 };
        string text = Text(writer => writer.Write(model, options));
        ScenarioData data = Read(Encoding.UTF8.GetBytes(text));
        Assert.Equal(kind, data.Kind);
        Assert.Empty(data.Notices);
        Assert.Contains("'=1+1", text);
        Assert.All(names, (name, j) => Assert.Equal(model.Draw(options).ReturnsOf(j).ToArray(), Returns(data, name)));
    }

    [Fact]
    public void TheTextIsTheSameForAnyThreadsAndComesInBoundedPieces()
    {
        IEnumerable<int> assets = Enumerable.Range(0, 500);
        var history = ScenarioSet.WrapColumns(assets.Select(j => $"S{j}"), assets.Select(j => (double[])[j, -1]));
        ScenarioModel model = new HistoryModels(history, horizon: 1, DataKind.Pnl).Bootstrap();
        string one = Text(writer => writer.Write(model, new DrawOptions { Count = 2500, Threads = 1 }));
        Assert.Equal(one, Text(writer => writer.Write(model, new DrawOptions { Count = 2500, Threads = 5 })));
        Assert.Equal(Text(writer => writer.Write(model.Draw(new() { Count = 2500 }), DataKind.Pnl)), one);

        // These scenarios would take 160 GB, so the first rows can only arrive if the rest are not drawn first.
        using var full = new FullDisk();
        Assert.Throws<IOException>(() =>
            new ScenarioWriter(full).Write(model, new DrawOptions { Count = DrawOptions.MostScenarios })
        );
        Assert.StartsWith(full.ToString(), one);
    }

    [Fact]
    public void ProbabilitiesAndTheSyntheticLabelReadBack()
    {
        using var text = new StringWriter();
        double[] returns = [-1, 0.05];
        new ScenarioWriter(text) { IsSynthetic = true }.Write(ScenarioSet.WrapColumns(["A"], [returns], [0.25, 0.75]));
        ScenarioData data = Read(text.ToString());
        Assert.True(data.IsSynthetic);
        Assert.Equal([0.25, 0.75], data.Scenarios.Probabilities.ToArray());
        Assert.Equal(returns, Returns(data, "A"));
    }

    [Fact]
    public void ALossThatLooksLikeACodeForMissingDataIsKept()
    {
        double[] profits = [-999, 5, -99.99];
        string text = Text(writer => writer.Write(ScenarioSet.WrapColumns(["A"], [profits]), DataKind.Pnl));
        Assert.Equal(profits, Returns(Read(text), "A"));
    }

    [Theory]
    [InlineData("Probability")]
    [InlineData("A\u001B[2J")]
    public void ANameThatWouldNotReadBackIsRefused(string name)
    {
        double[] returns = [0.1];
        var scenarios = ScenarioSet.WrapColumns(["B", name], [returns, [1]]);
        Refused(() => Text(writer => writer.Write(scenarios)), "would not be read back");
    }

    private static string Digits(double value)
    {
        char[] text = new char[NumberDigits.Longest];
        return new string(text, 0, NumberDigits.Write(value, text));
    }

    private static string Text(Action<ScenarioWriter> write)
    {
        using var text = new StringWriter();
        write(new ScenarioWriter(text));
        return text.ToString();
    }

    private sealed class FullDisk() : StringWriter(CultureInfo.InvariantCulture)
    {
        public override void Write(char[] buffer, int index, int count)
        {
            base.Write(buffer, index, count);
            throw new IOException("The disk is full.");
        }
    }
}
