using System.Globalization;

namespace PortfolioOpt.Data.Tests;

public class PropertyTests
{
    private static readonly string[] Names = ["AAA", "Müller AG", "BRK.B", "Smith, Jones", "^FTSE", "0005.HK"];
    private static readonly string[] Cultures = ["en-US", "de-DE", "tr-TR", "ar-SA", "th-TH", "sv-SE"];

    [Fact]
    public void ATableInARandomDialectReadsBackEqualInAnyCulture()
    {
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            (string[] names, DateTime[] dates, double[][] prices) = History(random);
            byte[] bytes = new Dialect(random).Write(names, dates, prices);
            string[] labels =
            [
                .. dates.Skip(1).Select(date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
            ];
            ScenarioData data = null;
            CultureInfo usual = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = new CultureInfo(Cultures[seed % Cultures.Length]);
            Exception failure = Record.Exception(() => data = Read(bytes));
            CultureInfo.CurrentCulture = usual;
            Assert.True(failure is null, $"Seed {seed}: {failure}");
            Assert.True(
                names.SequenceEqual(data.Scenarios.Assets),
                $"Seed {seed}: {data.Summary} {string.Join(' ', data.Notices)}"
            );
            Assert.Equal(labels, data.Scenarios.Labels);
            Assert.All(names.Zip(prices), asset =>
                Assert.Equal(asset.Second.Zip(asset.Second.Skip(1), (a, b) => (b / a) - 1), Returns(data, asset.First))
            );
        }
    }

    [Fact]
    public void DamagedBytesGiveAResultOrARefusal()
    {
        byte[][] samples =
        [
            .. Directory
                .GetFiles(Input(""), "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(File.ReadAllBytes),
            Bytes("asset,weight|A,25%|B,75%|Total,100%"),
            Bytes(",A,B|A,0.04,0.01|B,0.01,0.09"),
            Bytes("s,A,probability|u,0.1,0.5|d,-0.1,0.5"),
            Bytes("A B|1 2|3 4"),
            Zip(("a.csv", "Date,A|2024-01-02,1|2024-01-03,2")),
            Gzip(Bytes("A|1|2")),
        ];
        int refusals = 0;
        const int Seeds = 3000;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = Damage(samples[seed % samples.Length], random);
            var options = new ReadOptions
            {
                Missing = (MissingPolicy)random.Next(6),
                Kind = random.Next(3) == 0 ? (DataKind)random.Next(5) : null,
                Frequency = random.Next(5) == 0 ? (Frequency)random.Next(3) : null,
            };
            Action[] readers =
            [
                () => Read(bytes, options),
                () => AssetVectorFile.Read("-", null, Piped(bytes)),
                () => CovarianceFile.Read("-", null, Piped(bytes)),
            ];
            Exception[] failures = Array.ConvertAll(readers, Record.Exception);
            refusals += failures[0] is null ? 0 : 1;
            Assert.All(failures, failure =>
                Assert.True(failure is null || IsRefusal(failure), $"Seed {seed}: {failure}")
            );
        }

        Assert.InRange(refusals, Seeds / 10, Seeds * 9 / 10);
    }

    // One line that starts with the name of the input.
    private static bool IsRefusal(Exception failure) =>
        failure is InputException
        && failure.Message.StartsWith("standard input", StringComparison.Ordinal)
        && !failure.Message.Contains('\n');

    private static (string[] Names, DateTime[] Dates, double[][] Prices) History(Random random)
    {
        string[] names = [.. Names];
        random.Shuffle(names);
        names = names[..random.Next(1, names.Length)];
        int start = random.Next(-4000, 0);
        int step = random.Next(2) == 0 ? 1 : 5;
        DateTime DateAt(int t) => Weekday((t * step) + 3).AddDays(start / 7 * 7).ToDateTime(default);
        DateTime[] dates = [.. Enumerable.Range(0, random.Next(40, 80)).Select(DateAt)];
        double[] Walk(string name)
        {
            double price = Math.Exp(1 + (random.NextDouble() * 12));
            double[] prices = new double[dates.Length];
            for (int t = 0; t < prices.Length; t++)
            {
                price *= 0.97 + (random.NextDouble() * 0.06);
                prices[t] = Math.Round(price, 2);
            }

            return prices;
        }

        return (names, dates, Array.ConvertAll(names, Walk));
    }

    private static byte[] Damage(byte[] sample, Random random)
    {
        ReadOnlySpan<byte> syntax = ",;\t \"\n\r.-%019e/:\0"u8;
        List<byte> bytes = [.. sample];
        for (int edits = random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
        {
            // Half of the damage is near the top, where the layout is decided.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 120));
            int length = Math.Min(random.Next(1, 30), bytes.Count - at);
            (int removed, byte[] inserted) = random.Next(6) switch
            {
                0 => (1, [(byte)random.Next(256)]),
                1 => (1, [syntax[random.Next(syntax.Length)]]),
                2 => (0, [syntax[random.Next(syntax.Length)]]),
                3 => (length, []),
                4 => (0, [.. bytes[at..(at + length)]]),
                _ => (bytes.Count - at, Array.Empty<byte>()),
            };
            bytes.RemoveRange(at, removed);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }
}
