using System.Numerics.Tensors;
using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Turns the numbers of a panel into simple returns.</summary>
internal static class ReturnConversion
{
    /// <summary>Checks prices, and makes fractions of percent and log returns.</summary>
    public static void Normalise(Panel panel, DataKind kind, ReadContext context)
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
            ToFractions(column, kind);
            if (kind == DataKind.Prices)
            {
                RefuseNegative(panel, column);
            }
            else if (kind is DataKind.Returns or DataKind.Percent)
            {
                ReportLossOfMoreThanAll(panel, column, context);
            }
        }
    }

    /// <summary>The returns of each asset from a panel with no missing values. The panel gives up its values.</summary>
    public static double[][] TakeReturns(Panel panel, DataKind kind)
    {
        int firstRow = kind == DataKind.Prices ? 1 : 0;
        if (panel.Count <= firstRow)
        {
            throw new InputException(
                $"{panel.Place(panel.Columns[0], 0)}: one row of prices gives no return. "
                    + "Give at least two, and check --from, --to and --frequency."
            );
        }

        double[][] returns = new double[panel.Columns.Count][];
        int[] firstOverflows = new int[returns.Length];
        void Take(PanelColumn column, int j)
        {
            returns[j] = kind == DataKind.Prices ? ReturnsOfPrices(column) : column.Values;
            firstOverflows[j] = Finite.IndexOfNonFinite(returns[j]);
            column.Values = [];
        }

        panel.ForEachColumn(Take);
        int bad = Array.FindIndex(firstOverflows, period => period >= 0);
        if (bad >= 0)
        {
            throw new InputException(
                $"{panel.Place(panel.Columns[bad], firstRow + firstOverflows[bad])}: "
                    + "the return is too large to compute. Correct the value, or check --kind."
            );
        }

        return returns;
    }

    public static InputException NotPositive(Panel panel, PanelColumn column, int row) =>
        new(
            $"{panel.Place(column, row)}: the price {MessageText.Number(column.Values[row])} is not positive. "
                + "Correct it, or write NA if it is missing; if these are not prices, give --kind."
        );

    private static void ToFractions(PanelColumn column, DataKind kind)
    {
        // Numbers with a percent sign were divided as they were read.
        if (kind == DataKind.Percent && !column.HasPercentSigns)
        {
            double[] values = column.Values;
            TensorPrimitives.Divide<double>(values, 100, values);
            column.Values = values;
        }
        else if (kind == DataKind.LogReturns)
        {
            double[] values = column.Values;
            for (int row = 0; row < values.Length; row++)
            {
                values[row] = Logarithms.ExpM1(values[row]);
            }

            column.Values = values;
        }
    }

    private static void RefuseNegative(Panel panel, PanelColumn column)
    {
        if (column.Least < 0)
        {
            throw NotPositive(panel, column, Array.FindIndex(column.Values, value => value < 0));
        }
    }

    private static void ReportLossOfMoreThanAll(Panel panel, PanelColumn column, ReadContext context)
    {
        double least = column.Least;
        if (least < -1)
        {
            context.Notices.Add(
                $"{panel.Place(column, Array.IndexOf(column.Values, least))}: a return of "
                    + $"{MessageText.Number(least * 100)}% loses more than was held. Check the value and --kind."
            );
        }
    }

    private static double[] ReturnsOfPrices(PanelColumn prices)
    {
        // A worthless asset has nothing more to lose.
        int ruin = ZeroPrices.IsWorthless(prices) ? Array.IndexOf(prices.Values, 0.0) : prices.Cells.Count - 1;
        double[] returns = prices.Cells.IntoReturns();
        returns.AsSpan(ruin).Clear();
        return returns;
    }
}
