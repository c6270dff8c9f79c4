using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Decides the one decimal mark of a table. Every value must then fit it.</summary>
internal static class DecimalMarks
{
    // The lead in votes that settles the mark. A slip in the first cells is outvoted, and is then the one reported.
    private const int DecisiveLead = 10;

    /// <summary>Reads on until cells that fit only one mark settle it: to the end, if all are like 1.234.</summary>
    public static char Detect(Grid grid, int firstLine, IReadOnlyList<int> columns, ReadContext context)
    {
        if (context.Options.DecimalMark is char given)
        {
            return given is '.' or ','
                ? given
                : throw new InputException("--decimal: the decimal mark is a point or a comma. Give one of the two.");
        }

        Evidence evidence = Gather(grid, firstLine, columns);
        bool pointsAmongCommas = grid.Separator == ',' && !evidence.HasAmbiguousCommas;
        if (evidence.HasVotes || evidence.FirstAmbiguous is null || pointsAmongCommas)
        {
            return evidence.LeadOfPoint >= 0 ? '.' : ',';
        }

        char mark = Guess(grid, evidence);
        context.Notices.Add(
            $"{evidence.FirstAmbiguous} and the like were read with a decimal {NameOf(mark)}, "
                + "though no number proves it. If that is wrong, give --decimal."
        );
        return mark;
    }

    public static char Other(char mark) => mark == '.' ? ',' : '.';

    public static string NameOf(char mark) => mark == '.' ? "point" : "comma";

    private static Evidence Gather(Grid grid, int firstLine, IReadOnlyList<int> columns)
    {
        var evidence = new Evidence(grid);
        using RowReader rows = grid.Open();
        while (Math.Abs(evidence.LeadOfPoint) < DecisiveLead && rows.Read())
        {
            if (rows.Line < firstLine)
            {
                continue;
            }

            for (int i = 0; i < columns.Count; i++)
            {
                evidence.Add(rows, columns[i]);
            }
        }

        return evidence;
    }

    // For a table in which every number with a mark fits both. A mark that all numbers have is the decimal one.
    private static char Guess(Grid grid, Evidence evidence)
    {
        if (grid.Separator == ',')
        {
            return '.';
        }

        if (evidence.HasAmbiguousPoints == evidence.HasAmbiguousCommas || evidence.HasWholeNumbers)
        {
            throw new InputException(
                $"{evidence.FirstAmbiguous} could have a decimal mark or a thousands mark, and no other number tells. "
                    + "Give --decimal point or --decimal comma, or write one number so that it tells."
            );
        }

        return evidence.HasAmbiguousPoints ? '.' : ',';
    }

    /// <summary>A cell that fits only one mark votes for it. One that fits both, as 1.234, is ambiguous.</summary>
    private sealed class Evidence(Grid grid)
    {
        /// <summary>The votes for the point less those for the comma.</summary>
        public int LeadOfPoint { get; private set; }

        public bool HasVotes { get; private set; }

        public bool HasWholeNumbers { get; private set; }

        public bool HasAmbiguousPoints { get; private set; }

        public bool HasAmbiguousCommas { get; private set; }

        /// <summary>The place and text of the first ambiguous cell.</summary>
        public string? FirstAmbiguous { get; private set; }

        public void Add(RowReader row, int column)
        {
            ReadOnlySpan<byte> cell = row[column];
            if (row.IsTyped(column) || !cell.ContainsAny((byte)'.', (byte)','))
            {
                HasWholeNumbers = HasWholeNumbers || cell.ContainsAnyInRange((byte)'0', (byte)'9');
                return;
            }

            bool fitsPoint = NumberText.Parse(cell, '.', out _).IsNumber();
            bool fitsComma = NumberText.Parse(cell, ',', out _).IsNumber();
            if (fitsPoint != fitsComma)
            {
                HasVotes = true;
                LeadOfPoint += fitsPoint ? 1 : -1;
            }
            else if (fitsPoint)
            {
                HasAmbiguousCommas |= cell.Contains((byte)',');
                HasAmbiguousPoints |= cell.Contains((byte)'.');
                FirstAmbiguous ??= $"{grid.Place(row.Line, column)}: {MessageText.Quote(row.Text(column))}";
            }
        }
    }
}
