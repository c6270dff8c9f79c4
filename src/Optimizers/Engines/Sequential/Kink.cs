namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// A linear function <c>Normal · point - Limit</c> whose value costs <see cref="Most"/> per unit above 0 and
/// <see cref="Least"/> per unit below. Its price lies between the two. That covers an equation (-∞, ∞), an inequality
/// (0, ∞) and a scenario of the tail (0, its cap). A point is the weights and then the threshold z.
/// </summary>
internal class Kink(double[] normal, double limit)
{
    /// <summary>
    /// A coefficient per entry of a point; empty for a bound, which only <see cref="Slopes"/> describes.
    /// </summary>
    public double[] Normal => normal;

    public double Limit => limit;

    public double Least { get; init; }

    public double Most { get; init; } = double.PositiveInfinity;

    /// <summary>The multiplier. It outlasts a step, and so starts the next one.</summary>
    public double Price { get; set; }

    /// <summary>Whether the step keeps the value at 0.</summary>
    public bool IsHeld { get; set; }

    /// <summary>The coefficients of the variables that the current step may move.</summary>
    public double[] Slopes { get; set; } = [];

    /// <summary>The value at the point from which the current step starts.</summary>
    public double StartValue { get; set; }

    /// <summary>Whether the kink has no say in the step, and can be left out.</summary>
    public bool IsIdle => !IsHeld && Price == 0;

    /// <summary>
    /// Keeps no more idle planes than the busy ones and some spare: those that are highest at a point.
    /// </summary>
    public static void DropFurthest(List<Kink> planes, double[] point, int spare)
    {
        List<Kink> idle = planes.FindAll(plane => plane.IsIdle);
        int excess = idle.Count - spare - (planes.Count - idle.Count);
        foreach (Kink plane in excess > 0 ? idle.OrderBy(plane => plane.ValueAt(point)).Take(excess) : [])
        {
            planes.Remove(plane);
        }
    }

    public double ValueAt(double[] point) => Kernels.Dot(normal, point) - limit;

    public double ValueAfter(double[] step) => StartValue + Kernels.Dot(Slopes, step);
}
