using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>
/// The variables that are off their bounds, with the factors that solve the optimality equations on them.
/// The factored matrix is M = H + CᵀC: on Cx = 0 it acts as H does, and it is positive definite whenever the
/// solution is unique, even where H is singular.
/// </summary>
/// <param name="hessian">H over the factor, for the first variables. The rest, the slacks, have no curvature.</param>
/// <param name="factor">The number by which those entries are multiplied.</param>
/// <param name="equations">The rows of C, over all variables.</param>
internal sealed class FreeSet(double[][] hessian, double factor, double[][] equations)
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
    private double[][]? batch;
    private double[]? followed;

    // L⁻¹b for each equation b and then for any followed gradient, kept up to date as members come and go.
    private double[][] forwards = Array.ConvertAll(equations, equation => new double[equation.Length]);
    private bool solvedIsCurrent;
    private bool plainIsCurrent;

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
                Entries(variables[b], batch[b], 0);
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
    public void Follow(double[] gradient)
    {
        double[] forward = new double[work.Length];
        Gather(gradient, forward.AsSpan(0, cholesky.Size));
        cholesky.Forward(forward);
        (followed, forwards) = (gradient, [.. forwards[..equations.Length], forward]);
    }

    public void Remove(int variable)
    {
        int position = Members.IndexOf(variable);
        Members[(position + 1)..].CopyTo(members.AsSpan(position));
        isMember[variable] = false;
        solvedIsCurrent = false;
        plainIsCurrent = false;
        cholesky.Remove(position, forwards);
    }

    /// <summary>
    /// Whether the equations let this member move at all. Removing one that cannot would leave them dependent.
    /// </summary>
    public bool CanMove(int variable)
    {
        if (!plainIsCurrent)
        {
            Load(plain, forward: false);
            plainIsCurrent = true;
        }

        Span<double> unit = work.AsSpan(0, cholesky.Size);
        Span<double> zero = other.AsSpan(0, equations.Length);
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
    public void Solve(
        ReadOnlySpan<double> gradient,
        ReadOnlySpan<double> residual,
        Span<double> step,
        Span<double> prices
    )
    {
        if (!solvedIsCurrent)
        {
            Load(solved, forward: true);
            solvedIsCurrent = true;
        }

        Span<double> part = work.AsSpan(0, cholesky.Size);
        if (followed is not null && gradient == followed)
        {
            forwards[^1].AsSpan(0, part.Length).CopyTo(part);
        }
        else
        {
            Gather(gradient, part);
            cholesky.Forward(part);
        }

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

    private bool TryAdd(int variable, double[] solved, int solvedTo, bool force)
    {
        Span<double> column = solved.AsSpan(0, cholesky.Size);
        Entries(variable, solved, solvedTo);
        cholesky.Forward(column, solvedTo);
        double diagonal = Entry(variable, variable);
        double pivot = diagonal - Kernels.Dot(column, column);
        if (pivot < SuspectPivot * diagonal)
        {
            // The pivot is the curvature along one direction, and its rounding error grows with that direction's
            // length.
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

        members[cholesky.Size] = variable;
        isMember[variable] = true;
        solvedIsCurrent = false;
        plainIsCurrent = false;
        cholesky.Append(column, pivot);
        for (int r = 0; r < forwards.Length; r++)
        {
            forwards[r][column.Length] = (r < equations.Length ? equations[r] : followed!)[variable];
            cholesky.Forward(forwards[r], from: column.Length);
        }

        return true;
    }

    private void Load(ThinQR qr, bool forward)
    {
        for (int r = 0; r < equations.Length; r++)
        {
            if (forward)
            {
                forwards[r].AsSpan(0, cholesky.Size).CopyTo(qr.Vectors[r]);
            }
            else
            {
                Gather(equations[r], qr.Vectors[r].AsSpan(0, cholesky.Size));
            }
        }

        qr.Factor(cholesky.Size);
    }

    private void Entries(int variable, double[] column, int from)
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
