namespace PortfolioOpt.Optimizers.Quadratic;

/// <summary>
/// The variables that are off their bounds, with the factors that solve the optimality equations on them.
/// The factored matrix is M = H + CᵀC: on Cx = 0 it acts as H does, and it is positive definite whenever the
/// solution is unique, even where H is singular.
/// </summary>
/// <param name="hessian">H, for the first variables. The rest, the slacks, have no curvature.</param>
/// <param name="equations">The rows of C, over all variables.</param>
internal sealed class FreeSet(double[][] hessian, double[][] equations)
{
    // Only a pivot that has lost this many digits is examined for being rounding noise.
    private const double SuspectPivot = 1e-5;

    // A direction that keeps the equations and moves a variable by less than this share of its length does not move it.
    private const double Locked = 1e-10;

    private readonly int[] members = new int[equations[0].Length];
    private readonly bool[] isMember = new bool[equations[0].Length];
    private readonly GrowingCholesky cholesky = new(equations[0].Length);
    private readonly ThinQR solved = new(equations.Length, equations[0].Length);
    private readonly ThinQR plain = new(equations.Length, equations[0].Length);
    private readonly double[] work = new double[equations[0].Length];
    private readonly double[] other = new double[Math.Max(equations[0].Length, equations.Length)];
    private bool solvedIsCurrent;
    private bool plainIsCurrent;

    public ReadOnlySpan<int> Members => members.AsSpan(0, cholesky.Size);

    public bool Contains(int variable) => isMember[variable];

    /// <summary>Adds a variable, unless that opens a direction without curvature.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="force">Adds it even then, with the least curvature that counts.</param>
    public bool TryAdd(int variable, bool force = false)
    {
        Span<double> column = work.AsSpan(0, cholesky.Size);
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = Entry(variable, members[i]);
        }

        cholesky.Forward(column);
        double diagonal = Entry(variable, variable), pivot = diagonal - Kernels.Dot(column, column);
        if (pivot < SuspectPivot * diagonal)
        {
            // The pivot is the curvature along one direction, and its rounding error grows with that direction's length.
            Span<double> direction = other.AsSpan(0, column.Length);
            column.CopyTo(direction);
            cholesky.Backward(direction);
            double least = Tolerance.Curvature * (diagonal + Kernels.Dot(direction, direction));
            if (pivot < least && !force)
            {
                return false;
            }

            pivot = Math.Max(pivot, least);
        }

        (members[cholesky.Size], isMember[variable], solvedIsCurrent, plainIsCurrent) = (variable, true, false, false);
        cholesky.Append(column, pivot);
        return true;
    }

    public void Remove(int variable)
    {
        int position = Members.IndexOf(variable);
        Members[(position + 1)..].CopyTo(members.AsSpan(position));
        (isMember[variable], solvedIsCurrent, plainIsCurrent) = (false, false, false);
        cholesky.Remove(position);
    }

    /// <summary>Whether the equations let this member move at all. Removing one that cannot would leave them dependent.</summary>
    public bool CanMove(int variable)
    {
        if (!plainIsCurrent)
        {
            Load(plain, forward: false);
            plainIsCurrent = true;
        }

        Span<double> unit = work.AsSpan(0, cholesky.Size), zero = other.AsSpan(0, equations.Length);
        unit.Clear();
        zero.Clear();
        unit[Members.IndexOf(variable)] = 1;
        plain.Project(unit, zero);
        return Kernels.Largest(unit) > Locked;
    }

    /// <summary>Solves H d + gradient = Cᵀy on the members, with C d = residual and d = 0 elsewhere.</summary>
    /// <param name="gradient">One entry per variable.</param>
    /// <param name="residual">One entry per equation.</param>
    /// <param name="step">Receives d.</param>
    /// <param name="prices">Receives y.</param>
    public void Solve(ReadOnlySpan<double> gradient, ReadOnlySpan<double> residual, Span<double> step, Span<double> prices)
    {
        if (!solvedIsCurrent)
        {
            Load(solved, forward: true);
            solvedIsCurrent = true;
        }

        Span<double> part = work.AsSpan(0, cholesky.Size);
        Gather(gradient, part);
        cholesky.Forward(part);
        residual.CopyTo(prices);
        solved.Project(part, prices);
        cholesky.Backward(part);
        Kernels.AddScaled(-1, residual, prices);
        step.Clear();
        for (int i = 0; i < part.Length; i++)
        {
            step[members[i]] = part[i];
        }
    }

    private void Load(ThinQR qr, bool forward)
    {
        for (int r = 0; r < equations.Length; r++)
        {
            Gather(equations[r], qr.Vectors[r].AsSpan(0, cholesky.Size));
            if (forward)
            {
                cholesky.Forward(qr.Vectors[r]);
            }
        }

        qr.Factor(cholesky.Size);
    }

    private void Gather(ReadOnlySpan<double> full, Span<double> part)
    {
        for (int i = 0; i < part.Length; i++)
        {
            part[i] = full[members[i]];
        }
    }

    private double Entry(int i, int j)
    {
        double entry = i < hessian.Length && j < hessian.Length ? hessian[i][j] : 0;
        foreach (double[] equation in equations)
        {
            entry += equation[i] * equation[j];
        }

        return entry;
    }
}
