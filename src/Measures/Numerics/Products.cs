namespace PortfolioOpt.Measures.Numerics;

/// <summary>
/// Products of a long matrix, kept by column, with a vector. Their time is that of reading the matrix. Every sum is
/// taken in one fixed order, so no result depends on the number of threads.
/// </summary>
internal static class Products
{
    /// <summary>Reading one scattered number costs about as much as streaming this many.</summary>
    public const int Scattered = 8;

    // Rows whose sums stay in the first-level cache while the columns stream past.
    private const int LargestBlock = 2048;

    /// <summary>
    /// sums[s] += Σ weights[j] · columns[j][s], for the first <paramref name="count"/> rows. Columns without weight are
    /// not read.
    /// </summary>
    public static void AddColumns(double[][] columns, double[] weights, double[] sums, int count, int threads = 1) =>
        AddColumns(columns, [weights], [sums], count, threads);

    /// <summary>
    /// The same for several vectors of weights, each with its own sums, in one reading of the matrix.
    /// </summary>
    public static void AddColumns(double[][] columns, double[][] weights, double[][] sums, int count, int threads = 1)
    {
        int[] used = new int[columns.Length];
        int usedCount = FindUsedColumns(weights, used);
        int block = RowsPerBlock(count, weights.Length);
        Workers.For((count + block - 1) / block, (long)usedCount * count, threads, index =>
        {
            int start = index * block;
            AddBlock(columns, used.AsSpan(0, usedCount), weights, sums, start, Math.Min(block, count - start));
        });
    }

    /// <summary>sums[j] += Σ weights[s] · columns[j][s]. Where few rows have weight, only those are read.</summary>
    public static void AddRows(double[][] columns, double[] weights, double[] sums, int threads = 1)
    {
        if (Indices.NotZero(weights, weights.Length / Scattered) is { } rows)
        {
            AddRows(columns, rows, Array.ConvertAll(rows, s => weights[s]), sums, threads);
            return;
        }

        long work = (long)columns.Length * weights.Length;
        AddInFours(columns, work, threads, sums, (four, products) => FourColumns.Dot(four, weights, products));
    }

    /// <summary>sums[j] += Σ factors[k] · columns[j][rows[k]].</summary>
    public static void AddRows(double[][] columns, int[] rows, double[] factors, double[] sums, int threads = 1)
    {
        long work = (long)Scattered * columns.Length * rows.Length;
        AddInFours(columns, work, threads, sums, (four, products) => FourColumns.Dot(four, rows, factors, products));
    }

    // Writes the columns that have a weight in any of the vectors, and returns their number.
    private static int FindUsedColumns(double[][] weights, int[] used)
    {
        int count = 0;
        for (int j = 0; j < used.Length; j++)
        {
            bool isUsed = false;
            foreach (double[] vector in weights)
            {
                isUsed |= vector[j] != 0;
            }

            used[count] = j;
            count += isUsed ? 1 : 0;
        }

        return count;
    }

    private static int RowsPerBlock(int rowCount, int vectorCount)
    {
        // Several vectors of sums share the cache.
        if (vectorCount > 1)
        {
            return LargestBlock / 4;
        }

        // A short matrix still gives every thread a block.
        return rowCount >= 4 * LargestBlock ? LargestBlock : LargestBlock / 2;
    }

    // One block of rows: four columns at a time, each time for two vectors of weights at once.
    private static void AddBlock(
        double[][] columns,
        ReadOnlySpan<int> used,
        double[][] weights,
        double[][] sums,
        int start,
        int length
    )
    {
        int k = 0;
        for (; k + 4 <= used.Length; k += 4)
        {
            int a = used[k];
            int b = used[k + 1];
            int c = used[k + 2];
            int d = used[k + 3];
            ReadOnlySpan<double[]> four = [columns[a], columns[b], columns[c], columns[d]];
            int p = 0;
            for (; p + 1 < weights.Length; p += 2)
            {
                double[] v = weights[p];
                double[] w = weights[p + 1];
                ReadOnlySpan<double> factors = [v[a], v[b], v[c], v[d], w[a], w[b], w[c], w[d]];
                Span<double> first = sums[p].AsSpan(start, length);
                Span<double> second = sums[p + 1].AsSpan(start, length);
                FourColumns.AddTwice(four, factors, start, first, second);
            }

            if (p < weights.Length)
            {
                double[] v = weights[p];
                FourColumns.Add(four, [v[a], v[b], v[c], v[d]], start, sums[p].AsSpan(start, length));
            }
        }

        foreach (int j in used[k..])
        {
            for (int p = 0; p < weights.Length; p++)
            {
                Kernels.AddScaled(weights[p][j], columns[j].AsSpan(start, length), sums[p].AsSpan(start));
            }
        }
    }

    // Adds one product per column to its sum. A last group of fewer than four is filled up with its last column.
    private static void AddInFours(
        double[][] columns,
        long work,
        int threads,
        double[] sums,
        Action<ReadOnlySpan<double[]>, Span<double>> writeProducts
    )
    {
        Workers.For((columns.Length + 3) / 4, work, threads, group =>
        {
            int first = 4 * group;
            int last = Math.Min(first + 3, columns.Length - 1);
            int second = Math.Min(first + 1, last);
            int third = Math.Min(first + 2, last);
            Span<double> products = stackalloc double[4];
            writeProducts([columns[first], columns[second], columns[third], columns[last]], products);
            Kernels.AddScaled(1, products[..(last - first + 1)], sums.AsSpan(first));
        });
    }
}
