using MathNet.Numerics.LinearAlgebra;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Tests;

/// <summary>The vector kernels against Math.NET and plain loops, at sizes on both sides of their blocks.</summary>
public class KernelTests
{
    public static TheoryData<int, int> Sizes =>
        new()
        {
            { 1, 1 },
            { 3, 7 },
            { 4, 64 },
            { 9, 130 },
            { 14, 2051 },
            { 41, 9003 },
        };

    [Fact]
    public void DotProductsAndScaledSumsAreThoseOfPlainLoops()
    {
        // Whole numbers keep every sum exact, in any order.
        var random = new Random(1);
        for (int length = 0; length <= 140; length++)
        {
            double[] x = WholeNumbers(random, length);
            double[] y = WholeNumbers(random, length + 3);
            double[] sum = [.. y];

            Kernels.AddScaled(-3, x, sum);

            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), Kernels.Dot(x, y));
            Assert.Equal(y.Select((b, i) => i < length ? b - (3 * x[i]) : b), sum);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ACombinationOfVectorsIsThatOfAPlainLoop(int count, int length)
    {
        var random = new Random(length);
        double[] sum = WholeNumbers(random, Kernels.Padded(length));
        double[][] vectors = [.. Enumerable.Range(0, count).Select(_ => WholeNumbers(random, sum.Length))];
        double[] factors = WholeNumbers(random, count);
        double Expected(int i) => vectors.Zip(factors, (vector, factor) => factor * vector[i]).Sum();

        Kernels.Combine(vectors, factors, sum);

        Assert.Equal(Enumerable.Range(0, sum.Length).Select(Expected), sum);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ProductsWithWeightsOfColumnsAreThoseOfAMatrix(int columns, int rows)
    {
        var matrix = Matrix<double>.Build.Random(rows, columns, 1);
        foreach (int count in new[] { 1, 2, 5 })
        {
            var weights = Matrix<double>.Build.Random(columns, count, 2).Map(w => Math.Abs(w) < 0.4 ? 0 : w);
            double[][] sums = Matrix<double>.Build.Dense(rows, count, 1).ToColumnArrays();

            Products.AddColumns(matrix.ToColumnArrays(), weights.ToColumnArrays(), sums, rows, threads: 3);

            Assert.InRange(
                (Matrix<double>.Build.DenseOfColumnArrays(sums) - (matrix * weights) - 1).InfinityNorm(),
                0,
                1e-12
            );
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ProductsWithWeightsOfRowsAreThoseOfAMatrix(int columns, int rows)
    {
        var matrix = Matrix<double>.Build.Random(rows, columns, 1);
        foreach (double least in new[] { 0, 2.0, 9 })
        {
            var weights = Vector<double>.Build.Random(rows, 2).Map(w => Math.Abs(w) < least ? 0 : w);
            var sums = Vector<double>.Build.Dense(columns, 1);

            Products.AddRows(matrix.ToColumnArrays(), weights.ToArray(), sums.AsArray(), threads: 3);

            Assert.InRange((sums - (weights * matrix) - 1).InfinityNorm(), 0, 1e-11);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(1001)]
    public void TheIndicesAreThoseThatALoopFinds(int count)
    {
        var random = new Random(count);
        double[] kinds = [0, -0.0, 0, 0, 0.5, -0.5, 2, double.NaN, double.NegativeInfinity];
        double[] values = [.. Enumerable.Range(0, count).Select(_ => kinds[random.Next(kinds.Length)])];
        int[] Where(Func<double, bool> test) => [.. Enumerable.Range(0, count).Where(i => test(values[i]))];

        Assert.Equal(Where(value => Math.Abs(value) <= 0.5), Indices.Within(values, 0.5, new int[count]).ToArray());
        Assert.Equal(Where(value => value != 0), Indices.NotZero(values, Where(value => value != 0).Length));
        Assert.Null(Indices.NotZero([.. values, 1], Where(value => value != 0).Length));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(11)]
    [InlineData(130)]
    public void AFactorSolvesItsMatrixAsRowsGo(int size)
    {
        var random = new Random(size);
        var matrix = Matrix<double>.Build.RandomPositiveDefinite(size, 1) + Matrix<double>.Build.DenseIdentity(size);
        var b = Vector<double>.Build.Random(size, 2);
        var factor = new GrowingCholesky(size);
        for (int i = 0; i < size; i++)
        {
            // The row takes each place of the batch in turn, beside other vectors, so that a mix-up among them shows.
            int place = i % GrowingCholesky.Batch;
            double[][] four = [.. Enumerable.Range(0, GrowingCholesky.Batch).Select(_ => WholeNumbers(random, size))];
            four[place] = matrix.Row(i).ToArray();
            factor.Forward(four);
            factor.Append(four[place], matrix[i, i] - four[place][..i].Sum(entry => entry * entry));
        }

        double[] followed = b.ToArray();
        factor.Forward(followed);
        while (factor.Size > 1)
        {
            int position = random.Next(factor.Size);
            matrix = matrix.RemoveRow(position).RemoveColumn(position);
            b = Vector<double>.Build.DenseOfEnumerable(b.Where((_, i) => i != position));
            factor.Remove(position, [followed]);

            double[] x = followed[..factor.Size];
            factor.Backward(x);
            Assert.InRange(((matrix * Vector<double>.Build.Dense(x)) - b).InfinityNorm(), 0, 1e-11);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(45)]
    public void AMatrixIsDefiniteUntilItsLeastEigenvalueIsTakenOff(int size)
    {
        var matrix = Matrix<double>.Build.RandomPositiveDefinite(size, 3);
        double least = matrix.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum();

        Assert.True(GrowingCholesky.IsDefinite(size, (i, j) => matrix[i, j] - (i == j ? 0.999 * least : 0)));
        Assert.False(GrowingCholesky.IsDefinite(size, (i, j) => matrix[i, j] - (i == j ? 1.001 * least : 0)));
    }

    private static double[] WholeNumbers(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(-99, 100))];
}
