using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The series of one table by name, and which of them the user asked for.</summary>
internal sealed class SeriesSet(Grid grid, bool isLong, ReadContext context)
{
    private readonly Dictionary<string, Series> byName = [];
    private readonly Dictionary<string, Series> byPlainForm = [];
    private readonly HashSet<string>? wanted = context.Options.Assets?.Select(CellText.Clean).ToHashSet();
    private readonly HashSet<string>? wantedInAnyCase = context
        .Options.Assets?.Select(CellText.Clean)
        .ToHashSet(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Names => byName.Keys;

    public IReadOnlyCollection<Series> All => byName.Values;

    /// <summary>Whether the user made no selection of assets.</summary>
    public bool KeepsAll => wanted is null;

    public Series Add(ValueColumn column, LineMap lines)
    {
        var series = new Series(grid, column, lines, context);
        byName[column.Name] = series;
        byPlainForm.TryAdd(NameIndex.PlainForm(column.Name), series);
        return series;
    }

    /// <summary>The series of a name, in any Unicode spelling of it.</summary>
    public Series? Find(string name) =>
        byName.GetValueOrDefault(name) ?? byPlainForm.GetValueOrDefault(NameIndex.PlainForm(name));

    /// <summary>Whether to read a series. In a long table, a name in another case may be the same asset.</summary>
    public bool IsWanted(Series series) => IsKept(series) || (isLong && wantedInAnyCase!.Contains(series.Name));

    /// <summary>
    /// The wanted series, once all rows are read. A column that holds only text is left out with a notice, or refused
    /// where it was surely meant to hold numbers.
    /// </summary>
    public Series[] WithNumbers(char decimalMark)
    {
        Series[] read = [.. All.Where(IsWanted)];
        ReportLetterCodes(read, decimalMark);
        Series[] textOnly = Array.FindAll(read, series => series.FirstText is not null);
        foreach (Series series in textOnly)
        {
            (int line, string text) = series.FirstText!.Value;
            bool isNeeded = textOnly.Length == read.Length || !KeepsAll || Vocabulary.IsProbability(series.Name);
            if (isNeeded || NumberText.Fits(text, DecimalMarks.Other(decimalMark)))
            {
                throw series.NotANumber(decimalMark);
            }

            context.Notices.Add(
                $"{series.Place(line)}: left out this column, "
                    + $"which holds no numbers, only text such as {MessageText.Quote(text)}."
            );
        }

        Series[] numeric = [.. read.Except(textOnly)];
        return isLong ? Array.FindAll(LetterCases.Join(numeric, IsNamed, context), IsKept) : numeric;
    }

    private bool IsNamed(Series series) => wanted?.Contains(series.Name) == true;

    private bool IsKept(Series series) => KeepsAll || IsNamed(series) || Vocabulary.IsProbability(series.Name);

    private void ReportLetterCodes(Series[] read, char decimalMark)
    {
        string? first = null;
        int count = 0;
        foreach (Series series in read)
        {
            if (series.SettleLetterCodes(decimalMark) is (int line, string code))
            {
                first ??= $"{series.Place(line)}: the letter code {MessageText.Quote(code)}";
                count += series.LetterCodeCount;
            }
        }

        if (first is not null)
        {
            context.Notices.Add(
                $"{first} was taken as a missing return ({MessageText.Count(count, "such cell")} in all)."
            );
        }
    }
}
