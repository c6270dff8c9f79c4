using MathNet.Numerics.Integration;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>Adaptive Gauss-Legendre quadrature that always halves the cell with the largest error.</summary>
internal static class Quadrature
{
    private const int Order = 10;
    private const double Accuracy = 1e-14;

    // A function that is smooth between the cuts needs far fewer; the limit ends the work when only rounding is left.
    private const int MostSplits = 400;

    /// <summary>
    /// The integral from <paramref name="low"/> to <paramref name="high"/>, starting from cells divided at the cuts
    /// that lie between them.
    /// </summary>
    public static double Of(Func<double, double> f, double low, double high, IEnumerable<double> cuts)
    {
        // A cell's priority is minus its error: the difference between one rule on it and one on each of its halves.
        var cells = new PriorityQueue<Cell, double>();
        double size = 0;
        void Add(double from, double to, double coarse)
        {
            double middle = (from + to) / 2;
            double left = Rule(f, from, middle);
            double right = Rule(f, middle, to);
            cells.Enqueue(new Cell(from, to, left, right), -Math.Abs(left + right - coarse));
            size += Math.Abs(left) + Math.Abs(right);
        }

        foreach (double cut in cuts.Where(cut => cut > low && cut < high).Append(high).Order())
        {
            if (cut > low)
            {
                Add(low, cut, Rule(f, low, cut));
                low = cut;
            }
        }

        bool NeedsSplit() => cells.TryPeek(out _, out double priority) && -priority > Accuracy * size;
        for (int split = 0; split < MostSplits && NeedsSplit(); split++)
        {
            Cell cell = cells.Dequeue();
            double middle = (cell.Low + cell.High) / 2;
            size -= Math.Abs(cell.Left) + Math.Abs(cell.Right);
            Add(cell.Low, middle, cell.Left);
            Add(middle, cell.High, cell.Right);
        }

        return cells.UnorderedItems.Sum(item => item.Element.Left + item.Element.Right);
    }

    /// <summary>
    /// Cuts on both sides of a centre, at distances that grow by a factor from the nearest to the furthest.
    /// </summary>
    public static IEnumerable<double> Around(double centre, double nearest, double furthest, double factor)
    {
        yield return centre;
        for (double distance = nearest; distance <= furthest; distance *= factor)
        {
            yield return centre - distance;
            yield return centre + distance;
        }
    }

    private static double Rule(Func<double, double> f, double low, double high) =>
        GaussLegendreRule.Integrate(f, low, high, Order);

    // Left and Right are the integrals over the two halves.
    private readonly record struct Cell(double Low, double High, double Left, double Right);
}
