using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Seeded returns by asset, with textbook measures that share no code with the product.</summary>
internal sealed record Market(string[] Names, double[][] Columns)
{
    /// <summary>
    /// Assets A1, A2, ... with a common factor. The mean of the j-th is exactly <paramref name="mean"/>(j), by default
    /// 0.2% (j + 1).
    /// </summary>
    public static Market Random(int seed, int assets = 5, int rows = 100, Func<int, double> mean = null)
    {
        var random = new Random(seed);
        double[] Noise() => [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble() - random.NextDouble())];
        double[] factor = Noise();
        double[] Column(int j)
        {
            double ownScale = 0.04 + (0.1 * j / assets);
            double[] raw = [.. Noise().Zip(factor, (own, common) => (0.04 * common) + (ownScale * own))];
            double shift = (mean?.Invoke(j) ?? (0.002 * (j + 1))) - raw.Average();
            return [.. raw.Select(x => x + shift)];
        }

        return new Market(
            [.. Enumerable.Range(1, assets).Select(j => $"A{j}")],
            [.. Enumerable.Range(0, assets).Select(Column)]
        );
    }

    public static double Volatility(double[] x) => Math.Sqrt(Covariance(x, x));

    public static double Covariance(double[] x, double[] y) =>
        (x.Zip(y, (a, b) => a * b).Sum() - (x.Sum() * y.Average())) / (x.Length - 1);

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    public Market With(string name, IEnumerable<double> column) => new([.. Names, name], [.. Columns, [.. column]]);

    public Market Map(Func<double, double> change) =>
        this with
        {
            Columns = [.. Columns.Select(column => column.Select(change).ToArray())],
        };

    public double[] Mix(Dictionary<string, double> weights)
    {
        double InScenario(int s) => Names.Select((name, j) => weights.GetValueOrDefault(name) * Columns[j][s]).Sum();
        return [.. Enumerable.Range(0, Columns[0].Length).Select(InScenario)];
    }

    public string Csv()
    {
        string Row(int s) => $"T{s + 1},{string.Join(',', Columns.Select(column => Invariant($"{column[s]:R}")))}\n";
        IEnumerable<string> rows = Enumerable.Range(0, Columns[0].Length).Select(Row);
        return $"Week,{string.Join(',', Names.Select(Quote))}\n{string.Concat(rows)}";
    }

    public string MeansCsv(int[] order) =>
        "asset,mean\n" + string.Concat(order.Select(j => Invariant($"{Names[j]},{Columns[j].Average():R}\n")));

    public string CovarianceCsv(int[] order, Func<int, int, double, double> change = null)
    {
        string Cell(int i, int j)
        {
            double covariance = Covariance(Columns[Math.Min(i, j)], Columns[Math.Max(i, j)]);
            return Invariant($"{change?.Invoke(i, j, covariance) ?? covariance:R}");
        }

        return $"asset,{string.Join(',', order.Select(j => Names[j]))}\n"
            + string.Concat(order.Select(i => $"{Names[i]},{string.Join(',', order.Select(j => Cell(i, j)))}\n"));
    }

    public int[] Shuffled(int seed)
    {
        int[] order = [.. Enumerable.Range(0, Names.Length)];
        new Random(seed).Shuffle(order);
        return order;
    }
}
