namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// A point of the program <c>min costs·x + Σ cap[s] · max(0, loss[s] - z)</c> within bounds and rows, and all that
/// is kept up to date about it. A variable outside the basis may rest anywhere within its bounds, and a held row
/// at any value, so any weights are a start and limits can change under a basis.
/// </summary>
internal sealed class Vertex
{
    /// <summary>The side of a scenario whose loss is below z.</summary>
    public const double Clear = 1;

    /// <summary>
    /// The side of a scenario whose loss is above z. A held scenario, or one with a cap of 0, has the side 0.
    /// </summary>
    public const double InTail = -1;

    private readonly double[] costs;
    private readonly double[] heldValues;
    private readonly double[] correction;

    public Vertex(KinkMatrix matrix)
    {
        Matrix = matrix;
        Basis = new Basis(matrix);
        X = new double[matrix.RowLength];
        costs = new double[matrix.RowLength];
        Gradient = new double[matrix.RowLength];
        Values = new double[matrix.ColumnLength];
        Sides = new double[matrix.ColumnLength];
        Caps = new double[matrix.ScenarioCount];
        double free = matrix.ScenarioCount > 0 ? double.PositiveInfinity : 0;
        Lower = [.. matrix.Region.Lower, -free];
        Upper = [.. matrix.Region.Upper, free];
        Rows = [.. matrix.Region.Rows];
        Violations = new int[Rows.Length];
        IsMoving = new bool[matrix.VariableCount];
        IsHeld = new bool[matrix.ScenarioCount + Rows.Length];
        heldValues = new double[Rows.Length];
        correction = new double[matrix.RowLength];
        Gradient[matrix.Threshold] = costs[matrix.Threshold] = 1;
    }

    public KinkMatrix Matrix { get; }

    public Basis Basis { get; }

    public double[] X { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Row[] Rows { get; }

    /// <summary>The value of every kink.</summary>
    public double[] Values { get; }

    public double[] Sides { get; }

    public double[] Caps { get; }

    /// <summary>The costs plus the capped rows of the scenarios in the tail.</summary>
    public double[] Gradient { get; }

    /// <summary>For each row: -1 below its limits, 1 above them, 0 within.</summary>
    public int[] Violations { get; }

    public bool[] IsMoving { get; }

    public bool[] IsHeld { get; }

    public int PivotsSinceRefresh { get; set; }

    public double Threshold => X[Matrix.Threshold];

    /// <summary>Starts again from the given weights, with an empty basis and z at the worst loss that counts.</summary>
    public void StartAt(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(X);
        X[Matrix.Threshold] = 0;
        ComputeValues();
        double worst = Lower[Matrix.Threshold];
        for (int s = 0; s < Matrix.ScenarioCount; s++)
        {
            worst = Caps[s] > 0 ? Math.Max(worst, Values[s]) : worst;
        }

        X[Matrix.Threshold] = double.IsFinite(worst) ? Math.Min(worst, Upper[Matrix.Threshold]) : 0;
        ForgetBasis();
        ComputeValues();
        for (int s = 0; s < Matrix.ScenarioCount; s++)
        {
            SetSide(s, Values[s] > Tolerance.Rounding ? InTail : Clear);
        }

        ComputeGradient();
    }

    /// <summary>Sets the cost of each weight.</summary>
    public void SetCosts(ReadOnlySpan<double> ofWeights)
    {
        Kernels.AddScaled(-1, costs, Gradient);
        ofWeights.CopyTo(costs);
        Kernels.AddScaled(1, costs, Gradient);
        ComputeGradient();
    }

    /// <summary>Gives a scenario that is not held other losses and another cap.</summary>
    public void ReplaceScenario(int scenario, double[] losses, double cap)
    {
        SetCap(scenario, 0);
        Matrix.Replace(scenario, losses);
        Values[scenario] = Kernels.Dot(Matrix.Row(scenario), X) + Matrix.Shift(scenario);
        SetCap(scenario, cap);
    }

    public void SetCap(int scenario, double cap)
    {
        SetSide(scenario, 0);
        Caps[scenario] = cap;
        SetSide(
            scenario,
            IsHeld[scenario] ? 0
                : Values[scenario] > 0 ? InTail
                : Clear
        );
    }

    public void SetSide(int scenario, double side)
    {
        side = Caps[scenario] > 0 ? side : 0;
        if ((side == InTail) != (Sides[scenario] == InTail))
        {
            Kernels.AddScaled(side == InTail ? Caps[scenario] : -Caps[scenario], Matrix.Row(scenario), Gradient);
        }

        Sides[scenario] = side;
    }

    /// <summary>Marks the rows that lie outside their limits. True if there is one.</summary>
    public bool FindViolations()
    {
        for (int i = 0; i < Rows.Length; i++)
        {
            double value = Values[Matrix.ScenarioCount + i];
            Violations[i] =
                value < Rows[i].Min - Tolerance.Feasibility ? -1
                : value > Rows[i].Max + Tolerance.Feasibility ? 1
                : 0;
        }

        return Violations.ContainsAnyExcept(0);
    }

    /// <summary>Recomputes from the data all that updates have let drift.</summary>
    public void Refresh()
    {
        if (!Basis.Refactor())
        {
            ForgetBasis();
        }

        Correct(X, shifted: true);
        ComputeValues();
        ComputeGradient();
        PivotsSinceRefresh = 0;
    }

    /// <summary>
    /// The weights of this vertex without the shifts, or with them where leaving them out would break a limit.
    /// </summary>
    public double[] Weights()
    {
        double[] x = [.. X];
        Correct(x, shifted: false);
        if (!IsWithinLimits(x))
        {
            Correct(x, shifted: true);
        }

        return Matrix.Region.Snap(x[..Matrix.Threshold]);
    }

    /// <summary>Takes the point, basis, caps and row limits of a vertex of the same matrix, costs and bounds.</summary>
    public void CopyFrom(Vertex other)
    {
        Basis.CopyFrom(other.Basis);
        other.X.AsSpan().CopyTo(X);
        other.Rows.AsSpan().CopyTo(Rows);
        other.Values.AsSpan().CopyTo(Values);
        other.Sides.AsSpan().CopyTo(Sides);
        other.Caps.AsSpan().CopyTo(Caps);
        other.Gradient.AsSpan().CopyTo(Gradient);
        other.IsMoving.AsSpan().CopyTo(IsMoving);
        other.IsHeld.AsSpan().CopyTo(IsHeld);
        PivotsSinceRefresh = other.PivotsSinceRefresh;
    }

    /// <summary>Takes every scenario out of the gradient.</summary>
    public void ClearGradient() => costs.CopyTo(Gradient, 0);

    private void ForgetBasis()
    {
        foreach (int kink in Basis.Kinks)
        {
            if (kink < Matrix.ScenarioCount)
            {
                SetSide(kink, Clear);
            }
        }

        Array.Clear(IsHeld);
        Array.Clear(IsMoving);
        Basis.Clear();
    }

    // Moves x along the edges until every held kink has its value again.
    private void Correct(double[] x, bool shifted)
    {
        Span<double> move = correction.AsSpan(0, Basis.Width);
        move.Clear();
        for (int i = 0; i < Basis.Size; i++)
        {
            int kink = Basis.Kinks[i];
            double wanted =
                kink >= Matrix.ScenarioCount ? Values[kink]
                : shifted ? -Matrix.Shift(kink)
                : 0;
            Kernels.AddScaled(wanted - Kernels.Dot(Matrix.Row(kink), x), Basis.Edge(i), move);
        }

        for (int j = 0; j < Basis.Size; j++)
        {
            x[Basis.Variables[j]] += move[j];
        }
    }

    private bool IsWithinLimits(double[] x)
    {
        foreach (int j in Basis.Variables)
        {
            if (j != Matrix.Threshold && (x[j] < Lower[j] - Tolerance.Snap || x[j] > Upper[j] + Tolerance.Snap))
            {
                return false;
            }
        }

        return Array.TrueForAll(Rows, row =>
            Kernels.Dot(row.Coefficients, x) is var value
            && value >= row.Min - Tolerance.Feasibility
            && value <= row.Max + Tolerance.Feasibility
        );
    }

    private void ComputeValues()
    {
        // A held row keeps the exact limit at which it was stopped.
        Values.AsSpan(Matrix.ScenarioCount, Rows.Length).CopyTo(heldValues);
        for (int kink = 0; kink < Matrix.KinkCount; kink++)
        {
            Values[kink] = kink < Matrix.ScenarioCount ? Matrix.Shift(kink) : 0;
        }

        for (int j = 0; j < Matrix.VariableCount; j++)
        {
            if (X[j] != 0)
            {
                Kernels.AddScaled(X[j], Matrix.Column(j).AsSpan(0, Matrix.ColumnLength), Values);
            }
        }

        foreach (int kink in Basis.Kinks)
        {
            Values[kink] = kink < Matrix.ScenarioCount ? 0 : heldValues[kink - Matrix.ScenarioCount];
        }
    }

    // Behind a screen, the gradient also holds scenarios that are not on show, and is only ever updated.
    private void ComputeGradient()
    {
        if (Matrix.IsScreened)
        {
            return;
        }

        ClearGradient();
        for (int s = 0; s < Matrix.ScenarioCount; s++)
        {
            if (Sides[s] == InTail)
            {
                Kernels.AddScaled(Caps[s], Matrix.Row(s), Gradient);
            }
        }
    }
}
