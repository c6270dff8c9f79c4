namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// A point of the program <c>min costs·x + Σ cap[s] · max(0, loss[s] - z)</c> within bounds and rows, and all that
/// is kept up to date about it. A variable outside the basis may rest anywhere within its bounds, and a held row
/// at any value, so any weights are a start and limits can change under a basis.
/// </summary>
internal sealed class Vertex
{
    /// <summary>The side of a scenario whose loss is below z.</summary>
    public const double OutOfTail = 1;

    /// <summary>The side of a scenario whose loss is above z.</summary>
    public const double InTail = -1;

    /// <summary>The side of a scenario that is held at z, or has a cap of 0.</summary>
    public const double NoSide = 0;

    private readonly double[] costs;
    private readonly double[] heldValues;
    private readonly HeldKinks heldKinks;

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

        // Without scenarios, z has no use and stays at 0.
        double thresholdBound = matrix.ScenarioCount > 0 ? double.PositiveInfinity : 0;
        Lower = [.. matrix.Region.Lower, -thresholdBound];
        Upper = [.. matrix.Region.Upper, thresholdBound];
        Rows = [.. matrix.Region.Rows];
        Violations = new int[Rows.Length];
        IsMoving = new bool[matrix.VariableCount];
        IsHeld = new bool[matrix.ScenarioCount + Rows.Length];
        heldValues = new double[Rows.Length];
        heldKinks = new HeldKinks(this);
        costs[matrix.Threshold] = 1;
        Gradient[matrix.Threshold] = 1;
    }

    public KinkMatrix Matrix { get; }

    public Basis Basis { get; }

    /// <summary>The weights and then z.</summary>
    public double[] X { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Row[] Rows { get; }

    /// <summary>The cost per unit of each variable.</summary>
    public ReadOnlySpan<double> Costs => costs;

    /// <summary>The value of every kink.</summary>
    public double[] Values { get; }

    /// <summary>The side of z on which each scenario lies.</summary>
    public double[] Sides { get; }

    /// <summary>The cost per unit by which each scenario's loss exceeds z, and so the cap on its dual weight.</summary>
    public double[] Caps { get; }

    /// <summary>The costs plus the capped rows of the scenarios in the tail.</summary>
    public double[] Gradient { get; }

    /// <summary>For each row: -1 below its limits, 1 above them, 0 within.</summary>
    public int[] Violations { get; }

    public bool HasViolations => Violations.ContainsAnyExcept(0);

    /// <summary>Whether each variable is in the basis.</summary>
    public bool[] IsMoving { get; }

    /// <summary>Whether each kink is in the basis.</summary>
    public bool[] IsHeld { get; }

    public int PivotsSinceRefresh { get; set; }

    /// <summary>
    /// The most by which steps along <see cref="RoughColumns"/> have put the value of a scenario off. It is 0 after a
    /// solve that ends at an optimum.
    /// </summary>
    public double ValueError { get; set; }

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
            SetSide(s, Values[s] > Tolerance.Rounding ? InTail : OutOfTail);
        }

        ComputeGradient();
    }

    /// <summary>Goes to other weights and z, with an empty basis. A survey must follow for the scenarios.</summary>
    public void JumpTo(ReadOnlySpan<double> point)
    {
        point.CopyTo(X);
        ForgetBasis();
        ComputeRowValues();
        FindViolations();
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
        SetSide(scenario, NoSide);
        Caps[scenario] = cap;
        if (!IsHeld[scenario])
        {
            SetSide(scenario, Values[scenario] > 0 ? InTail : OutOfTail);
        }
    }

    /// <summary>Puts a scenario on a side of z, and keeps the gradient up to date.</summary>
    public void SetSide(int scenario, double side)
    {
        side = Caps[scenario] > 0 ? side : NoSide;
        if ((side == InTail) != (Sides[scenario] == InTail))
        {
            Kernels.AddScaled(side == InTail ? Caps[scenario] : -Caps[scenario], Matrix.Row(scenario), Gradient);
        }

        Sides[scenario] = side;
    }

    /// <summary>Marks a kink as held at a value.</summary>
    public void Hold(int kink, double value)
    {
        IsHeld[kink] = true;
        Values[kink] = value;
        if (kink < Matrix.ScenarioCount)
        {
            SetSide(kink, NoSide);
        }
        else
        {
            Violations[kink - Matrix.ScenarioCount] = 0;
        }
    }

    /// <summary>Lets go of a held kink, whose value moves in the direction of the sign.</summary>
    public void Release(int kink, double sign)
    {
        IsHeld[kink] = false;
        if (kink < Matrix.ScenarioCount)
        {
            SetSide(kink, sign > 0 ? InTail : OutOfTail);
        }
    }

    /// <summary>Marks the rows that lie outside their limits.</summary>
    public void FindViolations()
    {
        for (int i = 0; i < Rows.Length; i++)
        {
            Violations[i] = ViolationOf(Rows[i], Values[Matrix.ScenarioCount + i]);
        }
    }

    /// <summary>Recomputes from the data all that updates have let drift.</summary>
    public void Refresh()
    {
        if (!Basis.IsAccurate() && !Basis.Refactor())
        {
            ForgetBasis();
        }

        heldKinks.Restore(X, shifted: true);
        if (ValueError > 0 && !Matrix.IsAlwaysExact)
        {
            // A line search recomputes the rough values that it needs.
            ComputeRowValues();
        }
        else
        {
            ComputeValues();
        }

        ComputeGradient();
        PivotsSinceRefresh = 0;
    }

    /// <summary>
    /// The weights of this vertex without the shifts, or with them where leaving them out would break a limit.
    /// </summary>
    public double[] Weights() => Matrix.Region.Snap(heldKinks.Unshifted()[..Matrix.Threshold]);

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
        ValueError = other.ValueError;
    }

    /// <summary>Takes every scenario out of the gradient.</summary>
    public void ClearGradient() => costs.CopyTo(Gradient, 0);

    private static int ViolationOf(Row row, double value)
    {
        if (value < row.Min - Tolerance.Feasibility)
        {
            return -1;
        }

        return value > row.Max + Tolerance.Feasibility ? 1 : 0;
    }

    private void ForgetBasis()
    {
        foreach (int kink in Basis.Kinks)
        {
            if (kink < Matrix.ScenarioCount)
            {
                SetSide(kink, OutOfTail);
            }
        }

        Array.Clear(IsHeld);
        Array.Clear(IsMoving);
        Basis.Clear();
    }

    private void ComputeRowValues()
    {
        for (int kink = Matrix.ScenarioCount; kink < Matrix.KinkCount; kink++)
        {
            Values[kink] = IsHeld[kink] ? Values[kink] : Kernels.Dot(Matrix.Row(kink), X);
        }
    }

    private void ComputeValues()
    {
        ValueError = 0;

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
