using System.Numerics;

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
    private readonly PriorityQueue<int, double> furthestFirst = new();
    private readonly double[][] columns = new double[vertex.Matrix.VariableCount][];
    private readonly double[] direction = new double[vertex.Matrix.VariableCount];
    private readonly double[] rates = new double[vertex.Values.Length];
    private double noise;
    private double stopRate;
    private Stop stop;

    /// <summary>The change in each moving variable per unit step.</summary>
    public ReadOnlySpan<double> Direction => direction.AsSpan(0, vertex.Basis.Size);

    /// <summary>The change in each kink per unit step.</summary>
    public Span<double> Rates => rates.AsSpan(0, vertex.Matrix.ColumnLength);

    /// <summary>The scenarios that the step passes, in no order.</summary>
    public PriorityQueue<int, double>.UnorderedItemsCollection Crossed => furthestFirst.UnorderedItems;

    public Stop Along(int position, double sign, double fall)
    {
        Basis basis = vertex.Basis;
        Span<double> edge = basis.Edge(position);
        Span<double[]> moving = columns.AsSpan(0, basis.Size);
        for (int j = 0; j < moving.Length; j++)
        {
            direction[j] = sign * edge[j];
            moving[j] = vertex.Matrix.Column(basis.Variables[j]);
        }

        Kernels.Combine(moving, direction, Rates);
        for (int i = 0; i < basis.Size; i++)
        {
            if (basis.Kinks[i] >= 0)
            {
                rates[basis.Kinks[i]] = i == position ? sign : 0;
            }
        }

        noise = Tolerance.Pivot * Kernels.Largest(Direction);
        stop = new Stop(double.PositiveInfinity, -1, -1, 0);
        stopRate = 0;
        FindLimit();
        CrossScenarios(fall);
        return stop;
    }

    private void FindLimit()
    {
        ReadOnlySpan<int> variables = vertex.Basis.Variables;
        for (int j = 0; j < variables.Length; j++)
        {
            int v = variables[j];
            Consider(-1, j, vertex.X[v], direction[j], direction[j] > 0 ? vertex.Upper[v] : vertex.Lower[v]);
        }

        for (int i = 0; i < vertex.Rows.Length; i++)
        {
            int kink = vertex.Matrix.ScenarioCount + i;
            int violation = vertex.Violations[i];
            Row row = vertex.Rows[i];
            if (violation * rates[kink] <= 0)
            {
                // A violated row stops the step where it comes within its limits, any other where it would leave them.
                Consider(
                    kink,
                    -1,
                    vertex.Values[kink],
                    rates[kink],
                    (rates[kink] > 0) == (violation == 0) ? row.Max : row.Min
                );
            }
        }
    }

    // Among limits that are met together, the fastest makes the safest pivot.
    private void Consider(int kink, int variablePosition, double value, double rate, double limit)
    {
        double speed = Math.Abs(rate);
        double length = double.MaxNative((limit - value) / rate, 0);
        double tie = Tolerance.Rounding / double.MaxNative(speed, stopRate);
        if (speed > noise && (speed > stopRate ? length < stop.Length + tie : length < stop.Length - tie))
        {
            stop = new Stop(length, kink, variablePosition, limit);
            stopRate = speed;
        }
    }

    // One pass keeps the nearest crossings that together turn the slope. Once they do, only nearer ones matter,
    // and the vector test rejects nearly all the rest.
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
        var least = new Vector<double>(noise);
        furthestFirst.Clear();
        for (int start = 0; start < count; start += Vector<double>.Count)
        {
            Vector<double> side = new(sides, start);
            Vector<double> speeds = side * new Vector<double>(rates, start);
            Vector<long> near =
                Vector.GreaterThan(speeds, least)
                & Vector.GreaterThan(
                    (speeds * reach) + (side * new Vector<double>(values, start)),
                    Vector<double>.Zero
                );
            if (near == Vector<long>.Zero)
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

        if (gained >= needed && furthestFirst.TryDequeue(out int last, out double negated))
        {
            stop = new Stop(-negated, last, -1, 0);
        }
    }
}
