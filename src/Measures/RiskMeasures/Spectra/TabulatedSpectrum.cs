using MathNet.Numerics.Integration;
using static System.FormattableString;

namespace PortfolioOpt.Measures.Spectra;

/// <summary>A user's own spectrum, integrated once on cells that shrink toward 0 and around every jump.</summary>
internal sealed record TabulatedSpectrum : Spectrum
{
    private const double Smallest = 1e-300;
    private const double Widest = 1.0 / 2048;
    private const double CellTolerance = 1e-15;
    private const double Jump = 1e-10;
    private const int MostCells = 1_000_000;

    private readonly Func<double, double> spectrum;
    private readonly List<double> knots = [Smallest];
    private readonly List<double> integrals = [0];

    public TabulatedSpectrum(Func<double, double> spectrum)
    {
        this.spectrum = spectrum;
        if (Math.Abs(Height(Smallest)) * Smallest > CellTolerance)
        {
            throw new InputException(
                "The spectrum grows too fast toward probability 0 to be integrated. Cap it there."
            );
        }

        while (knots[^1] < 1)
        {
            Cover(knots[^1], Math.Min(knots[^1] + Math.Min(knots[^1], Widest), 1));
        }

        double[] heights = [.. knots.Select(Height)];
        IsCoherent =
            heights[^1] >= 0
            && heights
                .Zip(heights.Skip(1))
                .All(pair => pair.Second <= pair.First + (TotalTolerance * Math.Abs(pair.First)))
            && Math.Abs(integrals[^1] - 1) <= TotalTolerance;
    }

    public override bool IsCoherent { get; }

    // Only a jump makes a cell this narrow; rounding leaves one break for the many cells that close in on it.
    public override IEnumerable<double> Breaks =>
        knots
            .Zip(knots.Skip(1))
            .Where(cell => cell.Second - cell.First < Jump * cell.First)
            .Select(cell => cell.First)
            .DistinctBy(p => (float)p);

    public override double Integral(double p)
    {
        int found = knots.BinarySearch(p);
        int cell = ~found - 1;
        return found >= 0 ? integrals[found]
            : cell < 0 ? 0
            : integrals[cell] + Over(knots[cell], p);
    }

    public override double Height(double p) =>
        spectrum(p) is var height && double.IsFinite(height)
            ? height
            : throw new InputException(
                Invariant($"The spectrum is {height} at probability {p}. ")
                    + "Give it a finite value for every probability above 0 and up to 1."
            );

    private double Over(double low, double high) => GaussLegendreRule.Integrate(Height, low, high, 4);

    // Simpson's rule looks at both ends of a cell and Gauss's does not, so they disagree wherever a jump lies in it.
    private void Cover(double low, double high)
    {
        double integral = Over(low, high);
        double middle = (low + high) / 2;
        if (
            Math.Abs(integral - SimpsonRule.IntegrateThreePoint(Height, low, high))
                > CellTolerance * Math.Max(1, 100 * Math.Abs(integral))
            && middle > low
            && middle < high
        )
        {
            Cover(low, middle);
            Cover(middle, high);
            return;
        }

        knots.Add(high);
        integrals.Add(
            knots.Count <= MostCells
                ? integrals[^1] + integral
                : throw new InputException(
                    "The spectrum is too rough to be integrated. Smooth it, or give it as a mix of expected shortfalls."
                )
        );
    }
}
