using BenchmarkDotNet.Attributes;
using CsvHelper;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// A 100 MB CSV of 500 assets read into scenarios, beside a bare CsvHelper pass that parses the same numbers and keeps
/// none.
/// </summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private const int Assets = 500;
    private const long FileBytes = 100_000_000;

    private string path = "";

    public enum Shape
    {
        /// <summary>Wide, with two decimals: the most cells for the size.</summary>
        Prices,

        /// <summary>Wide, at full precision.</summary>
        Returns,

        /// <summary>Date, ticker and price: one number for every two cells of text.</summary>
        LongPrices,
    }

    [ParamsAllValues]
    public Shape Table { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        path = Path.GetTempFileName();
        WriteFile();
        ReportPeakMemory();
    }

    [GlobalCleanup]
    public void Finish()
    {
        ReportProcessorTime();
        File.Delete(path);
    }

    [Benchmark(Baseline = true)]
    public double BareCsvHelper()
    {
        using CsvReader csv = CsvReader.FromFile(path, new CsvReaderOptions { Separator = ',' });
        int first = Table == Shape.LongPrices ? 2 : 1;
        double sum = 0;
        while (csv.Read())
        {
            for (int column = first; column < csv.FieldCount; column++)
            {
                sum += csv.Parse<double>(column);
            }
        }

        return sum;
    }

    [Benchmark]
    public ScenarioSet Read() => ScenarioFile.Read(path).Scenarios;

    private void WriteFile()
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(1, Assets).Select(j => $"S{j}")];
        double[] logPrices = new double[Assets];
        using var file = new StreamWriter(path);
        file.Write(Table == Shape.LongPrices ? "Date,Ticker,Close" : $"Date,{string.Join(',', names)}");
        for (var day = new DateOnly(1950, 1, 1); file.BaseStream.Position < FileBytes; day = day.AddDays(1))
        {
            string date = Invariant($"\n{day:O}");
            file.Write(Table == Shape.LongPrices ? "" : date);
            for (int j = 0; j < Assets; j++)
            {
                double move = (random.NextDouble() - 0.5) * 0.06;
                logPrices[j] = (0.999 * logPrices[j]) + move;
                file.Write(Table == Shape.LongPrices ? $"{date},{names[j]}," : ",");
                file.Write(
                    Table == Shape.Returns ? Invariant($"{move:R}") : Invariant($"{300 * Math.Exp(logPrices[j]):F2}")
                );
            }
        }
    }

    /// <summary>
    /// Reading uses a second core, so its cost on one core is reported too: the least of five passes of each.
    /// </summary>
    private void ReportProcessorTime()
    {
        static double Milliseconds(Action pass)
        {
            GC.Collect();
            TimeSpan before = Environment.CpuUsage.TotalTime;
            pass();
            return (Environment.CpuUsage.TotalTime - before).TotalMilliseconds;
        }

        static double Least(Action pass) => Enumerable.Repeat(pass, 5).Min(Milliseconds);

        Console.WriteLine(
            Invariant($"// {Table}: processor time on all cores {Least(() => Read()):F0} ms, ")
                + Invariant($"bare pass {Least(() => BareCsvHelper()):F0} ms")
        );
    }

    /// <summary>The working set of the whole process, the benchmark's own included, polled during one read.</summary>
    private void ReportPeakMemory()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Task<ScenarioSet> read = Task.Run(Read);
        long peak = 0;
        bool done = false;
        while (!done)
        {
            done = read.Wait(millisecondsTimeout: 2);
            peak = Math.Max(peak, Environment.WorkingSet);
        }

        double matrix = 8e-6 * read.Result.Count * read.Result.Assets.Count;
        Console.WriteLine(
            Invariant(
                $"// {Table}: peak memory {peak / 1e6:F0} MB, matrix {matrix:F0} MB, allowed {(3 * matrix) + 100:F0} MB"
            )
        );
    }
}
