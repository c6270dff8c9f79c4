using MathNet.Numerics.Integration;
using static System.FormattableString;

namespace PortfolioOpt.Measures.Spectra;

/// <summary>A user's own spectrum, integrated once on cells that shrink toward 0 and around every jump.</summary>
internal sealed record TabulatedSpectrum : Spectrum
{
    private const double FirstKnot = 1e-300;
    private const double WidestCell = 1.0 / 2048;
    private const double CellTolerance = 1e-15;

    // A cell narrower than this share of its position has closed in on a jump.
    private const double JumpWidth = 1e-10;
    private const int MostCells = 1_000_000;

    private readonly Func<double, double> spectrum;

    // The ends of the cells, and the integral of the spectrum up to each.
    private readonly List<double> knots = [FirstKnot];
    private readonly List<double> integrals = [0];

    public TabulatedSpectrum(Func<double, double> spectrum)
    {
        this.spectrum = spectrum;
        if (Math.Abs(Height(FirstKnot)) * FirstKnot > CellTolerance)
        {
            throw new InputException(
                "The spectrum grows too fast toward probability 0 to be integrated. Cap it there."
            );
        }

        while (knots[^1] < 1)
        {
            // Each cell is as wide as all before it, up to the widest.
            double low = knots[^1];
            AddCells(low, Math.Min(low + Math.Min(low, WidestCell), 1));
        }

        double[] heights = [.. knots.Select(Height)];
        static bool DoesNotRise((double Left, double Right) cell) =>
            cell.Right <= cell.Left + (TotalTolerance * Math.Abs(cell.Left));
        bool neverRises = heights.Zip(heights.Skip(1)).All(DoesNotRise);
        IsCoherent = neverRises && heights[^1] >= 0 && Math.Abs(integrals[^1] - 1) <= TotalTolerance;
    }

    public override bool IsCoherent { get; }

    // Many narrow cells close in on each jump. Rounding them to single precision leaves one break for all.
    public override IEnumerable<double> Breaks =>
        knots
            .Zip(knots.Skip(1))
            .Where(cell => cell.Second - cell.First < JumpWidth * cell.First)
            .Select(cell => cell.First)
            .DistinctBy(p => (float)p);

    public override double Integral(double p)
    {
        int found = knots.BinarySearch(p);
        if (found >= 0)
        {
            return integrals[found];
        }

        int cell = ~found - 1;
        return cell < 0 ? 0 : integrals[cell] + IntegralOver(knots[cell], p);
    }

    public override double Height(double p)
    {
        double height = spectrum(p);
        return double.IsFinite(height)
            ? height
            : throw new InputException(
                Invariant($"The spectrum is {height} at probability {p}. ")
                    + "Give it a finite value for every probability above 0 and up to 1."
            );
    }

    private double IntegralOver(double low, double high) => GaussLegendreRule.Integrate(Height, low, high, 4);

    // Simpson's rule looks at both ends of a cell and Gauss's does not, so they disagree wherever a jump lies in it.
    private void AddCells(double low, double high)
    {
        double integral = IntegralOver(low, high);
        double middle = (low + high) / 2;
        double error = Math.Abs(integral - SimpsonRule.IntegrateThreePoint(Height, low, high));
        bool canHalve = middle > low && middle < high;
        if (error > CellTolerance * Math.Max(1, 100 * Math.Abs(integral)) && canHalve)
        {
            AddCells(low, middle);
            AddCells(middle, high);
            return;
        }

        if (knots.Count >= MostCells)
        {
            throw new InputException(
                "The spectrum is too rough to be integrated. Smooth it, or give it as a mix of expected shortfalls."
            );
        }

        knots.Add(high);
        integrals.Add(integrals[^1] + integral);
    }
}
