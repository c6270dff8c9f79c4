namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// The program of one step d: <c>min ½dᵀHd + costs · d</c> plus the cost of every <see cref="Kink"/>, for a positive
/// definite H. This is the dual method of Goldfarb and Idnani with caps on the prices. The step is always the best one
/// at the current prices, and the price of one broken kink after another moves until that kink is met or the price
/// reaches its cap. So any prices are a start, no feasible point is needed, and kinks may join at any time.
/// </summary>
internal sealed class DualActiveSet
{
    // A kink that needs a higher price than this is taken to be out of reach.
    private const double LargestPrice = 1e10;
    private const double SlightBreak = 1e-8;

    private readonly double[][] hessian;
    private readonly int[] variables;
    private readonly double[] start;
    private readonly double startSize;
    private readonly double[] costs;
    private readonly List<Kink>[] groups;
    private readonly HeldKinks held;
    private readonly double[] coordinates;
    private readonly double[] gradient;

    // The change in each held kink's price per unit of a move.
    private readonly double[] rates;

    /// <param name="hessian">H, in the variables that may move.</param>
    /// <param name="variables">Their positions in a point.</param>
    /// <param name="start">The point from which the step starts.</param>
    /// <param name="costs">The cost of each entry of a point. Between solves, it may trade with a kink's price.</param>
    /// <param name="groups">The kinks. Between solves, those that are not held may come and go.</param>
    public DualActiveSet(double[][] hessian, int[] variables, double[] start, double[] costs, List<Kink>[] groups)
    {
        this.hessian = hessian;
        this.variables = variables;
        this.start = start;
        this.costs = costs;
        this.groups = groups;
        held = new HeldKinks(hessian);
        Step = new double[variables.Length];
        coordinates = new double[variables.Length];
        gradient = new double[variables.Length];
        rates = new double[variables.Length];
        startSize = Math.Max(1, Kernels.Largest(start));
        foreach (List<Kink> group in groups)
        {
            group.ForEach(Prepare);
        }

        Settle();
    }

    public double[] Step { get; }

    /// <summary>
    /// After a solve that fails, a sum of the kinks' normals. Only a move against it, by a variable that is now left
    /// out, can make the program feasible.
    /// </summary>
    public double[] Obstacle { get; private set; } = [];

    /// <summary>The step in every entry of a point.</summary>
    /// <exception cref="SolveFailedException">Rounding has ruined it.</exception>
    public double[] WholeStep()
    {
        double[] whole = new double[start.Length];
        for (int k = 0; k < variables.Length; k++)
        {
            whole[variables[k]] = Step[k];
        }

        return Finite.IndexOfNonFinite(Step) < 0 ? whole : throw new SolveFailedException("a step is not finite");
    }

    /// <summary>dᵀHd.</summary>
    public double Curvature() => Kernels.Dot(Step, Array.ConvertAll(hessian, row => Kernels.Dot(row, Step)));

    /// <summary>Goes on from the last prices to the optimum. False if the kinks leave no step.</summary>
    /// <exception cref="SolveFailedException">The moves did not end.</exception>
    public bool Solve(CancellationToken token)
    {
        int kinkCount = 0;
        foreach (List<Kink> group in groups)
        {
            kinkCount += group.Count;
            group.FindAll(kink => kink.Slopes.Length == 0).ForEach(Prepare);
        }

        bool isSettled = true;
        for (int move = 0; move < 200 + (20 * kinkCount); move++)
        {
            token.ThrowIfCancellationRequested();
            Kink? broken = MostBroken();
            if (broken is null && isSettled)
            {
                return true;
            }

            // After a long move, a slight break may be rounding, which no price could mend.
            isSettled = broken is null || (!isSettled && Math.Abs(broken.ValueAfter(Step)) < SlightBreak);
            if (isSettled)
            {
                Settle();
            }
            else if (!TryMend(broken!))
            {
                return false;
            }
        }

        throw new SolveFailedException("the dual active-set method reached its iteration limit");
    }

    // A kink that was held in the step before is held again, unless it now depends on others.
    private void Prepare(Kink kink)
    {
        if (kink.Normal.Length > 0)
        {
            kink.Slopes = new double[variables.Length];
            Gather(kink.Normal, kink.Slopes);
            kink.StartValue = kink.ValueAt(start);
        }

        if (kink.IsHeld)
        {
            kink.IsHeld = false;
            held.Transform(kink.Slopes, coordinates);
            if (held.FreeSquare(coordinates) > 0)
            {
                held.Add(kink, coordinates);
            }
        }
    }

    private void Gather(double[] full, double[] part)
    {
        for (int k = 0; k < variables.Length; k++)
        {
            part[k] = full[variables[k]];
        }
    }

    // The kink furthest from 0 among those whose price has room to answer that.
    private Kink? MostBroken()
    {
        Kink? worst = null;
        double furthest = Tolerance.Pricing * Math.Max(startSize, Kernels.Largest(Step));
        foreach (List<Kink> group in groups)
        {
            foreach (Kink kink in group)
            {
                double value = kink.IsHeld ? 0 : kink.ValueAfter(Step);
                if (Math.Abs(value) > furthest && (value > 0 ? kink.Price < kink.Most : kink.Price > kink.Least))
                {
                    worst = kink;
                    furthest = Math.Abs(value);
                }
            }
        }

        return worst;
    }

    // Moves to the optimum on the held kinks, and lets go of any whose price reaches a cap on the way. It solves for a
    // correction from fresh residuals, so it also removes the rounding of earlier moves.
    private void Settle()
    {
        while (true)
        {
            UpdateGradient();
            held.Transform(gradient, coordinates);
            for (int i = 0; i < held.Count; i++)
            {
                rates[i] = held[i].ValueAfter(Step);
            }

            // With the values e and the coordinates g: the move is -J (R⁻ᵀe, free g), and the prices' R⁻¹(R⁻ᵀe - g).
            held.Forward(rates);
            for (int i = 0; i < held.Count; i++)
            {
                double restoring = rates[i];
                rates[i] -= coordinates[i];
                coordinates[i] = restoring;
            }

            held.Backward(rates);
            (int blocker, double length) = FindBlocker(limit: 1);
            held.AddMove(-length, coordinates, from: 0, Step);
            MovePrices(length, blocker);
            if (blocker < 0)
            {
                return;
            }
        }
    }

    // Hd + costs + Σ price · slopes.
    private void UpdateGradient()
    {
        Gather(costs, gradient);
        for (int k = 0; k < gradient.Length; k++)
        {
            gradient[k] += Kernels.Dot(hessian[k], Step);
        }

        foreach (List<Kink> group in groups)
        {
            foreach (Kink kink in group)
            {
                if (kink.Price != 0)
                {
                    Kernels.AddScaled(kink.Price, kink.Slopes, gradient);
                }
            }
        }
    }

    // Moves a broken kink's price until its value is 0 or the price is at its cap. False if neither ever happens.
    private bool TryMend(Kink kink)
    {
        int sign = kink.ValueAfter(Step) > 0 ? 1 : -1;
        double cap = sign > 0 ? kink.Most : kink.Least;
        while (true)
        {
            held.Transform(kink.Slopes, coordinates);
            for (int i = 0; i < held.Count; i++)
            {
                rates[i] = -sign * coordinates[i];
            }

            held.Backward(rates);
            double speed = held.FreeSquare(coordinates);
            double toZero = speed > 0 ? Math.Max(sign * kink.ValueAfter(Step), 0) / speed : double.PositiveInfinity;
            double toCap = Math.Abs(cap - kink.Price);
            (int blocker, double length) = FindBlocker(Math.Min(toZero, toCap));
            if (!(length < LargestPrice))
            {
                RecordObstacle(kink, sign);
                return false;
            }

            held.AddMove(speed > 0 ? -sign * length : 0, coordinates, held.Count, Step);
            MovePrices(length, blocker);
            kink.Price = length < toCap ? kink.Price + (sign * length) : cap;
            if (blocker < 0)
            {
                if (toZero < toCap)
                {
                    held.Add(kink, coordinates);
                }

                return true;
            }
        }
    }

    // The first held kink whose price reaches a cap, and the length of the move to there; -1 for none within the limit.
    private (int Position, double Length) FindBlocker(double limit)
    {
        int first = -1;
        for (int i = 0; i < held.Count; i++)
        {
            double room = CapAhead(i) - held[i].Price;
            if (rates[i] != 0 && room / rates[i] < limit)
            {
                first = i;
                limit = Math.Max(room / rates[i], 0);
            }
        }

        return (first, limit);
    }

    private double CapAhead(int position) => rates[position] > 0 ? held[position].Most : held[position].Least;

    private void MovePrices(double length, int blocker)
    {
        for (int i = 0; i < held.Count; i++)
        {
            Kink kink = held[i];
            double moved = Math.Clamp(kink.Price + (length * rates[i]), kink.Least, kink.Most);
            kink.Price = i == blocker ? CapAhead(i) : moved;
        }

        if (blocker >= 0)
        {
            held.RemoveAt(blocker);
        }
    }

    private void RecordObstacle(Kink kink, int sign)
    {
        Obstacle = new double[start.Length];
        Kernels.AddScaled(sign, kink.Normal, Obstacle);
        for (int i = 0; i < held.Count; i++)
        {
            Kernels.AddScaled(rates[i], held[i].Normal, Obstacle);
        }
    }
}
