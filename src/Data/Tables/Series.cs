using System.Runtime.CompilerServices;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The values of one asset in one table, by slot, and where each came from. NaN is a missing value.</summary>
internal sealed class Series(Grid grid, ValueColumn column, LineMap lines, ReadContext context)
{
    private bool hasNumbers;
    private (int Line, string Text)? firstLetterCode;

    public string Name => column.Name;

    public int Column { get; } = column.Index;

    public string? Field => column.Field;

    public ChunkedList<double> Values { get; } = new(double.NaN, count => context.Reserve(count, grid.Name));

    /// <summary>The line that first had each slot; 0 if none did. The assets of a block share it.</summary>
    public LineMap Lines => lines;

    /// <summary>The form of its numbers, zeros aside; null until one is read.</summary>
    public NumberForm? Form { get; private set; }

    /// <summary>The first cell that is no number. While reading goes on, the column then holds only text.</summary>
    public (int Line, string Text)? FirstText { get; private set; }

    /// <summary>The cells with a letter in place of a return.</summary>
    public int LetterCodeCount { get; private set; }

    /// <summary>Whether the array that it was given lacks the last slot, as <see cref="PanelColumn"/> likes.</summary>
    public bool HasLastApart { get; private set; }

    /// <summary>Allocates the values of so many slots at once.</summary>
    public void Presize(int slots, bool keepsLastApart)
    {
        HasLastApart = keepsLastApart;
        Values.Presize(keepsLastApart ? slots - 1 : slots);
    }

    /// <summary>Reads its cell of a row, which must have the form of those above. False if it has no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadCell(RowReader row, bool hasMissingCodes, out double value)
    {
        bool isOrdinary =
            row.TryPlainNumber(Column, out value) && value > CellText.HighestMissingCode && Form == NumberForm.Plain;
        return isOrdinary || TryReadUnusualCell(row, hasMissingCodes, out value);
    }

    /// <summary>
    /// Once all rows are read, gives the first letter code if the series holds returns. In any other, it is text.
    /// </summary>
    public (int Line, string Text)? SettleLetterCodes(char decimalMark)
    {
        if (firstLetterCode is null || (hasNumbers && HoldsReturns()))
        {
            return firstLetterCode;
        }

        FirstText ??= firstLetterCode;
        return hasNumbers ? throw NotANumber(decimalMark) : null;
    }

    /// <summary>The refusal of <see cref="FirstText"/>.</summary>
    public InputException NotANumber(char decimalMark)
    {
        (int line, string text) = FirstText!.Value;
        return new($"{Place(line)}: {NumberText.Complaint(text, decimalMark)}");
    }

    /// <summary>Names its cell on a line, or its column if the line is 0.</summary>
    public string Place(int line) =>
        line > 0 ? grid.Place(line, Column, Name) : $"{grid.Name}, column {Column + 1} ({MessageText.Quote(Name)})";

    // For the first number of the series, and every cell that is not a bare number.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryReadUnusualCell(RowReader row, bool hasMissingCodes, out double value)
    {
        NumberForm form = row.Number(Column, out value);
        if (form == NumberForm.Missing || (hasMissingCodes && CellText.IsMissingCode(value)))
        {
            return false;
        }

        if (form == NumberForm.Invalid && LetterCodes.IsCode(row.Text(Column)))
        {
            firstLetterCode ??= (row.Line, row.Text(Column));
            LetterCodeCount++;
            return false;
        }

        if (form == NumberForm.Invalid)
        {
            FirstText ??= (row.Line, row.Text(Column));
        }
        else
        {
            hasNumbers = true;
        }

        if (FirstText is not null)
        {
            return hasNumbers ? throw NotANumber(row.DecimalMark) : false;
        }

        // A zero fits either form.
        if (value != 0)
        {
            RequireOneForm(row, form);
        }

        return true;
    }

    private bool HoldsReturns() =>
        context.Options.Kind switch
        {
            DataKind.Prices or DataKind.Pnl => false,
            null when Vocabulary.IsPriceOrReturn(Field ?? "") => Vocabulary.IsReturn(Field!),
            null => Enumerable.Range(0, lines.End).Any(slot => Values[slot] < 0),
            _ => true,
        };

    private void RequireOneForm(RowReader row, NumberForm form)
    {
        Form ??= form;
        if (Form != form)
        {
            throw new InputException(
                $"{Place(row.Line)}: {MessageText.Quote(row.Text(Column))} has "
                    + $"{(form == NumberForm.Percent ? "a" : "no")} percent sign, unlike the numbers above it. "
                    + "Write them all the same way."
            );
        }
    }
}
