using System.Numerics;
using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// Moves weights to about the nearest point of a region, in single precision, where a weight's move counts by its
/// square over its mobility. That point is <c>clamp(weights - mobility · Σ price · row)</c> at the right prices. They
/// are found one row at a time, from those of the last call.
/// </summary>
internal sealed class RegionProjection
{
    private const int MostSweeps = 4;
    private const int MostSteps = 12;

    // How far a row may miss its limit. The simplex that follows a walk meets the limits exactly.
    private const float Slack = 1e-3f;

    private readonly float[] lower;
    private readonly float[] upper;
    private readonly float[] mobility;
    private readonly PricedRow[] fixedRows;
    private readonly float[] unclamped;
    private PricedRow[] rows;

    public RegionProjection(Region region, float[] mobility)
    {
        this.mobility = mobility;
        lower = ToSingle(region.Lower);
        upper = ToSingle(region.Upper);
        unclamped = new float[lower.Length];

        // The budget comes last, so that it holds even where the sweeps run out.
        fixedRows = [.. region.Rows.OrderBy(row => row.Owner is Budget).Select(row => new PricedRow(row, mobility))];
        rows = fixedRows;
    }

    /// <summary>A copy in single precision, padded with zeros.</summary>
    public static float[] ToSingle(double[] values)
    {
        float[] copy = new float[SingleLosses.Padded(values.Length)];
        for (int j = 0; j < values.Length; j++)
        {
            copy[j] = (float)values[j];
        }

        return copy;
    }

    /// <summary>Adds rows in place of those of the last call, whose prices they inherit.</summary>
    public void SetTangents(Row[] tangents)
    {
        bool isFirst = rows == fixedRows;
        PricedRow Priced(Row row, int i) =>
            new(row, mobility) { Price = isFirst || double.IsInfinity(row.Max) ? 0 : rows[i].Price };
        rows = [.. tangents.Select(Priced), .. fixedRows];
    }

    /// <summary>Moves the weights within their bounds, and says whether they then meet every row too.</summary>
    public bool Apply(float[] weights)
    {
        weights.CopyTo(unclamped, 0);
        foreach (PricedRow row in rows)
        {
            Shift(row, row.Price);
        }

        int rowsMet = 0;
        for (int i = 0; i < MostSweeps * rows.Length && rowsMet < rows.Length; i++)
        {
            rowsMet = Meet(rows[i % rows.Length], rowsMet);
        }

        for (int j = 0; j < weights.Length; j += Vector<float>.Count)
        {
            Clamp(new Vector<float>(unclamped, j), j).CopyTo(weights, j);
        }

        return rowsMet == rows.Length;
    }

    // Changes the row's price until the row is met, by Newton steps within a bracket: its value falls as its price
    // rises. Returns the number of rows in a run that are now known to be met.
    private int Meet(PricedRow row, int rowsMet)
    {
        float low = float.NegativeInfinity;
        float high = float.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            (float value, float slope) = ValueOf(row);
            float excess = value - row.Wanted(value);
            if (Math.Abs(excess) <= Slack)
            {
                return step == 0 ? rowsMet + 1 : 1;
            }

            low = excess > 0 ? row.Price : low;
            high = excess > 0 ? high : row.Price;

            // Where every weight rests on a bound, ever longer steps look for one that comes free.
            float price = row.Price + (excess / (slope > 0 ? slope : row.FullSlope / (1 << (2 * step))));
            price = price > low && price < high ? price : (low + high) / 2;

            // A price that changes its sign passes from one limit to the other, and may come to rest at 0 between them.
            price = price * row.Price < 0 && row.Min < row.Max ? 0 : price;
            if (!float.IsFinite(price))
            {
                break;
            }

            Shift(row, price - row.Price);
            row.Price = price;
        }

        return 0;
    }

    // The row's value at the clamped weights, and the rate at which it falls as its price rises.
    private (float Value, float Slope) ValueOf(PricedRow row)
    {
        Vector<float> values = default;
        Vector<float> slopes = default;
        for (int j = 0; j < unclamped.Length; j += Vector<float>.Count)
        {
            var wanted = new Vector<float>(unclamped, j);
            var coefficients = new Vector<float>(row.Coefficients, j);
            Vector<float> weights = Clamp(wanted, j);
            Vector<float> rates = coefficients * new Vector<float>(row.Moves, j);
            values += coefficients * weights;
            slopes += Vector.ConditionalSelect(Vector.Equals(weights, wanted), rates, Vector<float>.Zero);
        }

        return (Vector.Sum(values), Vector.Sum(slopes));
    }

    private void Shift(PricedRow row, float price)
    {
        for (int j = 0; price != 0 && j < unclamped.Length; j += Vector<float>.Count)
        {
            (new Vector<float>(unclamped, j) - (new Vector<float>(row.Moves, j) * price)).CopyTo(unclamped, j);
        }
    }

    private Vector<float> Clamp(Vector<float> weights, int start) =>
        Vector.MinNative(Vector.MaxNative(weights, new Vector<float>(lower, start)), new Vector<float>(upper, start));

    private sealed class PricedRow
    {
        public PricedRow(Row row, float[] mobility)
        {
            Min = (float)row.Min;
            Max = (float)row.Max;
            Coefficients = ToSingle(row.Coefficients);
            Moves = new float[mobility.Length];
            TensorPrimitives.Multiply(Coefficients, mobility, Moves);
            FullSlope = TensorPrimitives.Dot(Coefficients, Moves);
        }

        public float Min { get; }

        public float Max { get; }

        public float[] Coefficients { get; }

        /// <summary>The fall in each weight per unit of price.</summary>
        public float[] Moves { get; }

        /// <summary>The fall in the row's value per unit of price, if no weight rests on a bound.</summary>
        public float FullSlope { get; }

        /// <summary>Positive where the row rests on its upper limit, and negative on its lower one.</summary>
        public float Price { get; set; }

        /// <summary>The value that the row must have at its price.</summary>
        public float Wanted(float value) =>
            Price switch
            {
                > 0 => Max,
                < 0 => Min,
                _ => Math.Min(Math.Max(value, Min), Max),
            };
    }
}
