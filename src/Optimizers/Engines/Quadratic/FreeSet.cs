using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>
/// The variables that are off their bounds, with the factors that solve the optimality equations on them.
/// The factored matrix is M = H + CᵀC: on Cx = 0 it acts as H does, and it is positive definite whenever the
/// solution is unique, even where H is singular.
/// </summary>
/// <param name="hessian">H / factor, for the weights. The other variables, the slacks, have no curvature.</param>
/// <param name="factor">The number by which those entries are multiplied to give H.</param>
/// <param name="equations">The rows of C, over all variables.</param>
internal sealed class FreeSet(double[][] hessian, double factor, double[][] equations)
{
    // Only a pivot that has lost this many digits is examined for being rounding noise.
    private const double SuspectPivot = 1e-5;

    // A direction that keeps the equations and moves a variable by less than this share of its length does not move it.
    private const double LeastMovement = 1e-10;

    private readonly int[] members = new int[equations[0].Length];
    private readonly bool[] isMember = new bool[equations[0].Length];
    private readonly GrowingCholesky cholesky = new(equations[0].Length);

    // With M = LLᵀ: the QR factors of L⁻¹Cᵀ, and those of Cᵀ, both on the members. Each is renewed when next needed.
    private readonly ThinQR forwardQR = new(equations.Length, equations[0].Length);
    private readonly ThinQR equationQR = new(equations.Length, equations[0].Length);
    private bool isForwardQRCurrent;
    private bool isEquationQRCurrent;

    private readonly double[] work = new double[equations[0].Length];
    private readonly double[] secondWork = new double[Math.Max(equations[0].Length, equations.Length)];
    private double[][]? batch;
    private double[]? cachedGradient;

    // L⁻¹b for each equation b and then for any cached gradient, kept up to date as members come and go.
    private double[][] forwards = Array.ConvertAll(equations, equation => new double[equation.Length]);

    public ReadOnlySpan<int> Members => members.AsSpan(0, cholesky.Size);

    public bool Contains(int variable) => isMember[variable];

    /// <summary>Adds a variable, unless that opens a direction without curvature.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="force">Adds it even then, with the least curvature that counts.</param>
    public bool TryAdd(int variable, bool force = false) => TryAdd(variable, work, solvedTo: 0, force);

    /// <summary>
    /// Adds, in order, each variable that opens no direction without curvature. Returns their number.
    /// </summary>
    public int TryAdd(ReadOnlySpan<int> variables)
    {
        int before = cholesky.Size;
        for (; variables.Length >= GrowingCholesky.Batch; variables = variables[GrowingCholesky.Batch..])
        {
            int size = cholesky.Size;
            batch ??= [.. Enumerable.Range(0, GrowingCholesky.Batch).Select(_ => new double[work.Length])];
            for (int b = 0; b < batch.Length; b++)
            {
                WriteColumn(variables[b], batch[b], from: 0);
            }

            cholesky.Forward(batch);
            for (int b = 0; b < batch.Length; b++)
            {
                TryAdd(variables[b], batch[b], size, force: false);
            }
        }

        foreach (int variable in variables)
        {
            TryAdd(variable);
        }

        return cholesky.Size - before;
    }

    /// <summary>
    /// Factors afresh, with the members in the rising order of a key. Those near the end are the quickest to remove.
    /// </summary>
    public void Reorder(double[] keys)
    {
        int[] sorted = [.. Members.ToArray().OrderBy(variable => keys[variable])];
        Array.Clear(isMember);
        cholesky.Clear();
        TryAdd(sorted);
        foreach (int variable in sorted.Where(variable => !Contains(variable)))
        {
            TryAdd(variable, force: true);
        }
    }

    /// <summary>Makes <see cref="Solve"/> faster for one gradient, which must not change.</summary>
    public void CacheGradient(double[] gradient)
    {
        double[] forward = new double[work.Length];
        Gather(gradient, forward.AsSpan(0, cholesky.Size));
        cholesky.Forward(forward);
        cachedGradient = gradient;
        forwards = [.. forwards[..equations.Length], forward];
    }

    public void Remove(int variable)
    {
        int position = Members.IndexOf(variable);
        Members[(position + 1)..].CopyTo(members.AsSpan(position));
        isMember[variable] = false;
        isForwardQRCurrent = false;
        isEquationQRCurrent = false;
        cholesky.Remove(position, forwards);
    }

    /// <summary>
    /// Whether the equations let this member move at all. Removing one that cannot would leave them dependent.
    /// </summary>
    public bool CanMove(int variable)
    {
        // The variable's unit vector, projected on the directions that keep the equations.
        Span<double> unit = work.AsSpan(0, cholesky.Size);
        Span<double> zero = secondWork.AsSpan(0, equations.Length);
        unit.Clear();
        zero.Clear();
        unit[Members.IndexOf(variable)] = 1;
        CurrentEquationQR().Project(unit, zero);
        return Kernels.Largest(unit) > LeastMovement;
    }

    /// <summary>Solves H d + gradient = Cᵀy on the members, with C d = residual and d = 0 elsewhere.</summary>
    /// <param name="gradient">One entry per variable.</param>
    /// <param name="residual">One entry per equation.</param>
    /// <param name="step">Receives d.</param>
    /// <param name="prices">Receives y.</param>
    public void Solve(
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> residual,
        Span<double> step,
        Span<double> prices
    )
    {
        Span<double> part = work.AsSpan(0, cholesky.Size);
        if (cachedGradient is not null && gradient == cachedGradient)
        {
            forwards[^1].AsSpan(0, part.Length).CopyTo(part);
        }
        else
        {
            Gather(gradient, part);
            cholesky.Forward(part);
        }

        residual.CopyTo(prices);
        CurrentForwardQR().Project(part, prices);
        cholesky.Backward(part);
        Kernels.AddScaled(-1, residual, prices);
        step.Clear();
        for (int i = 0; i < part.Length; i++)
        {
            step[members[i]] = part[i];
        }
    }

    // The buffer holds L⁻¹ times the variable's column of M, as far as solvedTo.
    private bool TryAdd(int variable, double[] buffer, int solvedTo, bool force)
    {
        Span<double> column = buffer.AsSpan(0, cholesky.Size);
        WriteColumn(variable, buffer, solvedTo);
        cholesky.Forward(column, solvedTo);
        double diagonal = Entry(variable, variable);
        double pivot = diagonal - Kernels.Dot(column, column);
        if (pivot < SuspectPivot * diagonal)
        {
            // The pivot is the curvature along one direction, and its rounding error grows with that direction's
            // length.
            Span<double> direction = secondWork.AsSpan(0, column.Length);
            column.CopyTo(direction);
            cholesky.Backward(direction);
            double least = Tolerance.Curvature * (diagonal + Kernels.Dot(direction, direction));
            if (pivot < least && !force)
            {
                return false;
            }

            pivot = Math.Max(pivot, least);
        }

        Append(variable, column, pivot);
        return true;
    }

    private void Append(int variable, Span<double> column, double pivot)
    {
        members[cholesky.Size] = variable;
        isMember[variable] = true;
        isForwardQRCurrent = false;
        isEquationQRCurrent = false;
        cholesky.Append(column, pivot);
        for (int r = 0; r < forwards.Length; r++)
        {
            double[] source = r < equations.Length ? equations[r] : cachedGradient!;
            forwards[r][column.Length] = source[variable];
            cholesky.Forward(forwards[r], from: column.Length);
        }
    }

    private ThinQR CurrentForwardQR()
    {
        if (!isForwardQRCurrent)
        {
            for (int r = 0; r < equations.Length; r++)
            {
                forwards[r].AsSpan(0, cholesky.Size).CopyTo(forwardQR.Vectors[r]);
            }

            forwardQR.Factor(cholesky.Size);
            isForwardQRCurrent = true;
        }

        return forwardQR;
    }

    private ThinQR CurrentEquationQR()
    {
        if (!isEquationQRCurrent)
        {
            for (int r = 0; r < equations.Length; r++)
            {
                Gather(equations[r], equationQR.Vectors[r].AsSpan(0, cholesky.Size));
            }

            equationQR.Factor(cholesky.Size);
            isEquationQRCurrent = true;
        }

        return equationQR;
    }

    // The entries of M between a variable and the members.
    private void WriteColumn(int variable, double[] column, int from)
    {
        for (int i = from; i < cholesky.Size; i++)
        {
            column[i] = Entry(variable, members[i]);
        }
    }

    private void Gather(ReadOnlySpan<double> full, Span<double> part)
    {
        for (int i = 0; i < part.Length; i++)
        {
            part[i] = full[members[i]];
        }
    }

    // M[i, j].
    private double Entry(int i, int j)
    {
        double entry = i < hessian.Length && j < hessian.Length ? factor * hessian[i][j] : 0;
        foreach (double[] equation in equations)
        {
            entry += equation[i] * equation[j];
        }

        return entry;
    }
}
