using System.Numerics;
using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>Where a step ends: at a kink, or where a moving variable meets a bound.</summary>
/// <param name="Length">The length of the step; infinite if nothing ends it.</param>
/// <param name="Kink">The kink, or -1.</param>
/// <param name="VariablePosition">The variable's position in the basis, or -1.</param>
/// <param name="Limit">The value that the kink or variable has there.</param>
internal readonly record struct Stop(double Length, int Kink, int VariablePosition, double Limit);

/// <summary>
/// Finds the lowest point along an edge. Each scenario that crosses z makes the slope less steep, and the step goes
/// on past as many as it takes for the slope to turn, unless a bound or a row comes first.
/// </summary>
internal sealed class LineSearch(Vertex vertex)
{
    // The scenarios that the step crosses. A priority is minus the step length at the crossing.
    private readonly PriorityQueue<int, double> furthestFirst = new();
    private readonly double[][] columns = new double[vertex.Matrix.VariableCount][];
    private readonly double[] direction = new double[vertex.Matrix.VariableCount];
    private readonly double[] rates = new double[vertex.Values.Length];

    // A rate no larger than this is rounding noise.
    private double noise;

    // The nearest stop found so far, and the speed at which the step runs into it.
    private double stopSpeed;
    private Stop stop;

    // Null until some rates are rough.
    private Refinement? refinement;

    /// <summary>The change in each moving variable per unit step.</summary>
    public ReadOnlySpan<double> Direction => direction.AsSpan(0, vertex.Basis.Size);

    /// <summary>The change in each kink per unit step.</summary>
    public Span<double> Rates => rates.AsSpan(0, vertex.Matrix.ColumnLength);

    /// <summary>The most by which the rate of a scenario that the step does not reach may be off.</summary>
    public double RateError { get; private set; }

    /// <summary>The scenarios that the step passes, in no order.</summary>
    public PriorityQueue<int, double>.UnorderedItemsCollection Crossed => furthestFirst.UnorderedItems;

    /// <summary>Finds where a step along an edge ends.</summary>
    /// <param name="position">The position of the edge in the basis.</param>
    /// <param name="sign">1 to go along the edge, -1 to go against it.</param>
    /// <param name="fall">The fall in the objective per unit step, at the start.</param>
    public Stop Along(int position, double sign, double fall)
    {
        SetDirection(position, sign);
        noise = Tolerance.Pivot * Kernels.Largest(Direction);
        stop = new Stop(double.PositiveInfinity, Kink: -1, VariablePosition: -1, Limit: 0);
        stopSpeed = 0;
        StopAtBounds();
        StopAtRows();
        Stop atLimit = stop;
        do
        {
            stop = atLimit;
            CrossScenarios(fall);
        } while (refinement?.RefineWithin(stop.Length, RateError) == true);
        return stop;
    }

    private void SetDirection(int position, double sign)
    {
        Basis basis = vertex.Basis;
        Span<double> edge = basis.Edge(position);
        for (int j = 0; j < basis.Size; j++)
        {
            direction[j] = sign * edge[j];
        }

        SetRates();

        // The rates of the held kinks are known exactly.
        for (int i = 0; i < basis.Size; i++)
        {
            if (basis.Kinks[i] >= 0)
            {
                rates[basis.Kinks[i]] = i == position ? sign : 0;
            }
        }
    }

    private void SetRates()
    {
        ReadOnlySpan<int> variables = vertex.Basis.Variables;
        if (vertex.Matrix.RoughFor(variables.Length) is { } rough)
        {
            rough.Combine(variables, direction, Rates);
            RateError = RoughColumns.Error * TensorPrimitives.SumOfMagnitudes(Direction);
            refinement ??= new Refinement(vertex, rates);
        }
        else
        {
            for (int j = 0; j < variables.Length; j++)
            {
                columns[j] = vertex.Matrix.Column(variables[j]);
            }

            Kernels.Combine(columns.AsSpan(0, variables.Length), direction, Rates);
            RateError = 0;
        }

        refinement?.Begin(Direction, RateError);
    }

    private void StopAtBounds()
    {
        ReadOnlySpan<int> variables = vertex.Basis.Variables;
        double[] x = vertex.X;
        double[] lower = vertex.Lower;
        double[] upper = vertex.Upper;
        for (int j = 0; j < variables.Length; j++)
        {
            // Nearly all variables would be far from both bounds even after twice the step.
            int variable = variables[j];
            double end = x[variable] + (2 * stop.Length * direction[j]);
            bool isClear = double.MinNative(end - lower[variable], upper[variable] - end) > Tolerance.Constraint;
            if (!isClear || double.IsInfinity(stop.Length))
            {
                double bound = direction[j] > 0 ? upper[variable] : lower[variable];
                ConsiderStop(kink: -1, variablePosition: j, x[variable], direction[j], bound);
            }
        }
    }

    // A violated row stops the step where it comes within its limits, any other row where it would leave them.
    private void StopAtRows()
    {
        for (int i = 0; i < vertex.Rows.Length; i++)
        {
            int kink = vertex.Matrix.ScenarioCount + i;
            int violation = vertex.Violations[i];
            if (violation * rates[kink] <= 0)
            {
                bool isRising = rates[kink] > 0;
                bool meetsMax = violation == 0 ? isRising : !isRising;
                double limit = meetsMax ? vertex.Rows[i].Max : vertex.Rows[i].Min;
                ConsiderStop(kink, variablePosition: -1, vertex.Values[kink], rates[kink], limit);
            }
        }
    }

    // Among limits that are met together, the fastest makes the safest pivot.
    private void ConsiderStop(int kink, int variablePosition, double value, double rate, double limit)
    {
        double speed = Math.Abs(rate);
        double length = double.MaxNative((limit - value) / rate, 0);
        double tie = Tolerance.Rounding / double.MaxNative(speed, stopSpeed);
        double lengthToBeat = speed > stopSpeed ? stop.Length + tie : stop.Length - tie;
        if (speed > noise && length < lengthToBeat)
        {
            stop = new Stop(length, kink, variablePosition, limit);
            stopSpeed = speed;
        }
    }

    // Crossing a scenario raises the slope by its cap times its speed. One pass keeps the nearest crossings that
    // together turn the slope. Once they do, only nearer ones matter, and the vector test rejects nearly all the rest.
    private void CrossScenarios(double fall)
    {
        double[] values = vertex.Values;
        double[] sides = vertex.Sides;
        double[] caps = vertex.Caps;
        double[] rates = this.rates;
        double needed = (fall * (1 - Tolerance.Pivot)) - (Tolerance.Pricing / 2);
        double gained = 0;
        double reach = stop.Length;
        int count = vertex.Matrix.ScenarioCount;
        var leastSpeed = new Vector<double>(noise);
        furthestFirst.Clear();
        for (int start = 0; start < count; start += Vector<double>.Count)
        {
            Vector<double> side = new(sides, start);
            Vector<double> speeds = side * new Vector<double>(rates, start);
            Vector<double> overshoots = (speeds * reach) + (side * new Vector<double>(values, start));
            Vector<long> crosses =
                Vector.GreaterThan(speeds, leastSpeed) & Vector.GreaterThan(overshoots, Vector<double>.Zero);
            if (crosses == Vector<long>.Zero)
            {
                continue;
            }

            for (int s = start; s < start + Vector<double>.Count; s++)
            {
                double speed = sides[s] * rates[s];
                double distance = -sides[s] * values[s];
                if (speed > noise && distance < speed * reach)
                {
                    furthestFirst.Enqueue(s, -double.MaxNative(distance / speed, 0));
                    gained += caps[s] * speed;

                    // Drops the furthest crossings for as long as the others still turn the slope.
                    while (gained >= needed && furthestFirst.TryPeek(out int furthest, out double priority))
                    {
                        reach = -priority;
                        double without = gained - (caps[furthest] * Math.Abs(rates[furthest]));
                        if (without < needed || furthestFirst.Count == 1)
                        {
                            break;
                        }

                        gained = without;
                        furthestFirst.Dequeue();
                    }
                }
            }
        }

        if (gained >= needed && furthestFirst.TryDequeue(out int last, out double lastPriority))
        {
            stop = new Stop(-lastPriority, last, VariablePosition: -1, Limit: 0);
        }
    }
}
