using System.Numerics.Tensors;
using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Turns the numbers of a panel into simple returns.</summary>
internal static class Conversion
{
    /// <summary>Checks prices, and makes fractions of percent and log returns.</summary>
    public static void Normalise(Panel panel, DataKind kind, ReadContext reading)
    {
        if (kind == DataKind.Prices && panel.Probabilities is not null)
        {
            throw new InputException(
                $"{panel.Place(panel.Probabilities, 0)}: probabilities belong to scenarios, "
                    + "not to a history of prices. Remove the column, or check --kind."
            );
        }

        foreach (PanelColumn column in panel.Columns)
        {
            double[] values = column.Values;
            if (kind == DataKind.Percent && !column.HasPercentSigns)
            {
                TensorPrimitives.Divide<double>(values, 100, values);
                column.Values = values;
            }
            else if (kind == DataKind.LogReturns)
            {
                for (int row = 0; row < values.Length; row++)
                {
                    values[row] = Logarithms.ExpM1(values[row]);
                }

                column.Values = values;
            }

            double least = column.Least;
            if (kind == DataKind.Prices && least <= 0)
            {
                int row = Array.FindIndex(values, value => value <= 0);
                throw new InputException(
                    $"{panel.Place(column, row)}: the price {MessageText.Number(values[row])} is not positive. "
                        + "Correct it, or write NA if it is missing; if these are not prices, give --kind."
                );
            }

            if (kind is DataKind.Returns or DataKind.Percent && least < -1)
            {
                reading.Notices.Add(
                    $"{panel.Place(column, Array.IndexOf(values, least))}: a return of "
                        + $"{MessageText.Number(least * 100)}% loses more than was held. Check the value and --kind."
                );
            }
        }
    }

    /// <summary>The returns of each asset from a panel with no missing values. The panel gives up its values.</summary>
    public static double[][] TakeReturns(Panel panel, DataKind kind)
    {
        int skipped = kind == DataKind.Prices ? 1 : 0;
        if (panel.Count <= skipped)
        {
            throw new InputException(
                $"{panel.Place(panel.Columns[0], 0)}: one row of prices gives no return. "
                    + "Give at least two, and check --from, --to and --frequency."
            );
        }

        double[][] all = new double[panel.Columns.Count][];
        int[] overflows = new int[all.Length];
        panel.ForEachColumn(
            (column, j) =>
            {
                double[] returns = column.Values;
                if (kind == DataKind.Prices)
                {
                    returns = GC.AllocateUninitializedArray<double>(panel.Count - 1);
                    TensorPrimitives.Divide<double>(
                        column.Values.AsSpan(1),
                        column.Values.AsSpan(0, returns.Length),
                        returns
                    );
                    TensorPrimitives.Subtract<double>(returns, 1, returns);
                }

                (column.Values, all[j], overflows[j]) = ([], returns, Finite.IndexOfNonFinite(returns));
            }
        );
        return Array.FindIndex(overflows, row => row >= 0) is int bad and >= 0
            ? throw new InputException(
                $"{panel.Place(panel.Columns[bad], overflows[bad] + skipped)}: "
                    + "the return is too large to compute. Correct the value, or check --kind."
            )
            : all;
    }
}
