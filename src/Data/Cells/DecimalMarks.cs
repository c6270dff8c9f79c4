using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Decides the one decimal mark of a table. Every value must then fit it.</summary>
internal static class DecimalMarks
{
    // Enough cells that a slip in the first of them is outvoted, and so is the cell that gets reported.
    private const int Lead = 10;

    /// <summary>Reads on until cells that fit only one mark settle it: to the end, if all are like 1.234.</summary>
    public static char Detect(Grid grid, int firstLine, IReadOnlyList<int> columns, ReadContext reading)
    {
        if (reading.Options.DecimalMark is char given)
        {
            return given is '.' or ','
                ? given
                : throw new InputException("--decimal: the decimal mark is a point or a comma. Give one of the two.");
        }

        int votes = 0;
        bool decided = false;
        bool hasWholeNumbers = false;
        bool hasPoints = false;
        bool hasCommas = false;
        string? doubt = null;
        using RowReader rows = grid.Open();
        while (Math.Abs(votes) < Lead && rows.Read())
        {
            for (int i = 0; i < columns.Count && rows.Line >= firstLine; i++)
            {
                int column = columns[i];
                if (rows.IsTyped(column) || !rows[column].ContainsAny((byte)'.', (byte)','))
                {
                    hasWholeNumbers = hasWholeNumbers || rows[column].ContainsAnyInRange((byte)'0', (byte)'9');
                    continue;
                }

                bool point = NumberText.Parse(rows[column], '.', out _) >= NumberForm.Plain;
                bool comma = NumberText.Parse(rows[column], ',', out _) >= NumberForm.Plain;
                votes += (point ? 1 : 0) - (comma ? 1 : 0);
                decided |= point != comma;
                if (point && comma)
                {
                    hasCommas |= rows[column].Contains((byte)',');
                    hasPoints |= rows[column].Contains((byte)'.');
                    doubt ??= $"{grid.Place(rows.Line, column)}: {MessageText.Quote(rows.Text(column))}";
                }
            }
        }

        if (decided || doubt is null || (grid.Separator == ',' && !hasCommas))
        {
            return votes >= 0 ? '.' : ',';
        }

        char mark =
            grid.Separator == ',' ? '.'
            : hasPoints != hasCommas && !hasWholeNumbers ? (hasPoints ? '.' : ',')
            : throw new InputException(
                $"{doubt} could have a decimal mark or a thousands mark, and no other number tells. "
                    + "Give --decimal point or --decimal comma, or write one number so that it tells."
            );
        reading.Notices.Add(
            $"{doubt} and the like were read with a decimal {(mark == '.' ? "point" : "comma")}, "
                + "though no number proves it. If that is wrong, give --decimal."
        );
        return mark;
    }
}
