using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The coefficients of the kinks: the linear functions at whose limits the objective bends. The variables are the
/// weights and then the threshold z. The kinks are the scenarios on show, each with the value loss - z, and then the
/// region's rows. All scenarios are on show unless a <see cref="Screen"/> hides some.
/// </summary>
/// <remarks>
/// The matrix is kept both by variable and by kink, so that every inner loop is contiguous. Each vector is copied when
/// it is first used, and most never are.
/// </remarks>
internal sealed class KinkMatrix
{
    private readonly double[]?[] byVariable;
    private readonly bool[] isCopied;
    private readonly double[][] rows;
    private readonly int[] shown;
    private RoughColumns? rough;

    /// <param name="region">The bounds and rows. A row may have one more coefficient, that of z.</param>
    /// <param name="losses">The scenarios, all on show at first.</param>
    public KinkMatrix(Region region, LossTable losses)
    {
        Region = region;
        Losses = losses;
        ScenarioCount = losses.Count;
        shown = [.. Enumerable.Range(0, losses.Count)];
        byVariable = new double[region.AssetCount + 1][];
        isCopied = new bool[region.AssetCount + 1];
        rows = Array.ConvertAll(region.Rows, PaddedCoefficients);
    }

    /// <summary>A matrix whose scenarios, if any, are all 0 until <see cref="Replace"/> fills them.</summary>
    public KinkMatrix(Region region, int scenarioCount = 0)
        : this(region, new LossTable(region.AssetCount, scenarioCount)) { }

    public Region Region { get; }

    public LossTable Losses { get; }

    /// <summary>The number of scenarios on show, which is also the index of the first row's kink.</summary>
    public int ScenarioCount { get; private set; }

    /// <summary>Whether a <see cref="Screen"/> chooses the scenarios on show.</summary>
    public bool IsScreened { get; private set; }

    /// <summary>Set once <see cref="RoughColumns"/> have proved slower than exact ones.</summary>
    public bool IsAlwaysExact { get; set; }

    /// <summary>The scenario behind each of the first kinks.</summary>
    public ReadOnlySpan<int> Shown => shown.AsSpan(0, ScenarioCount);

    public int RowCount => rows.Length;

    public int KinkCount => ScenarioCount + rows.Length;

    public int VariableCount => byVariable.Length;

    /// <summary>The index of the variable z.</summary>
    public int Threshold => Region.AssetCount;

    public int ColumnLength => Kernels.Padded(KinkCount);

    /// <summary>
    /// The length of a new column. Behind a screen the number on show varies, so it has room to spare.
    /// </summary>
    public int ColumnCapacity =>
        IsScreened ? Math.Min(2 * ColumnLength, Kernels.Padded(shown.Length + RowCount)) : ColumnLength;

    public int RowLength => Kernels.Padded(byVariable.Length);

    /// <summary>The constant term of a scenario's kink.</summary>
    public double Shift(int kink) => Losses.Shifts[shown[kink]];

    /// <summary>
    /// The coefficient of one variable in every kink. The array may be longer than <see cref="ColumnLength"/>.
    /// </summary>
    public double[] Column(int variable) => isCopied[variable] ? byVariable[variable]! : CopyColumn(variable);

    /// <summary>The columns in single precision, if they serve a basis of this size faster; otherwise null.</summary>
    public RoughColumns? RoughFor(int basisSize) =>
        IsScreened && basisSize >= Basis.Large && !IsAlwaysExact ? rough ??= new RoughColumns(this) : null;

    /// <summary>The coefficient of every variable in one kink.</summary>
    public double[] Row(int kink) => kink < ScenarioCount ? Losses.Row(shown[kink]) : rows[kink - ScenarioCount];

    /// <summary>Sets the loss per unit of each weight in one scenario.</summary>
    public void Replace(int scenario, double[] losses)
    {
        losses.CopyTo(Row(scenario), 0);
        for (int j = 0; j < losses.Length; j++)
        {
            Column(j)[scenario] = losses[j];
        }
    }

    /// <summary>Puts other scenarios on show, and copies the columns that are sure to be used.</summary>
    public void Show(ReadOnlySpan<int> scenarios, int[] variables, int threads)
    {
        scenarios.CopyTo(shown);
        ScenarioCount = scenarios.Length;
        IsScreened = true;
        Array.Clear(isCopied);
        rough?.Clear();
        if (RoughFor(variables.Length) is { } roughColumns)
        {
            roughColumns.Copy(variables, threads);
            return;
        }

        long work = (long)Products.Scattered * variables.Length * ScenarioCount;
        Workers.For(variables.Length, work, threads, k => CopyColumn(variables[k]));
    }

    private double[] PaddedCoefficients(Row row) =>
        [.. row.Coefficients, .. new double[RowLength - row.Coefficients.Length]];

    private double[] CopyColumn(int variable)
    {
        double[]? column = byVariable[variable];
        if (column is null || column.Length < ColumnLength)
        {
            column = GC.AllocateUninitializedArray<double>(ColumnCapacity);
            byVariable[variable] = column;
        }

        Losses.CopyColumn(variable, Shown, column.AsSpan());
        column.AsSpan(KinkCount, ColumnLength - KinkCount).Clear();
        for (int i = 0; i < RowCount; i++)
        {
            column[ScenarioCount + i] = rows[i][variable];
        }

        isCopied[variable] = true;
        return column;
    }
}
