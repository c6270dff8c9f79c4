using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>One call to a reader: what the user asked for, and what the user must be told.</summary>
internal sealed class ReadContext(ReadOptions options, CancellationToken token)
{
    private long reservedCells;

    public ReadOptions Options => options;

    public SizeLimits Limits => options.Limits;

    public CancellationToken Token => token;

    public List<string> Notices { get; } = [];

    /// <summary>Counts room for values against the limit, before it is allocated. Any thread may call it.</summary>
    public void Reserve(int count, string source) => CheckCells(Interlocked.Add(ref reservedCells, count), source);

    public void CheckCells(long count, string source)
    {
        if (count > Limits.Cells)
        {
            throw new InputException(
                Invariant($"{source}: the table has more than {Limits.Cells:N0} cells, ")
                    + "which is the limit. Give fewer rows or assets."
            );
        }
    }

    public void CheckAssets(int count, string place)
    {
        if (count > Limits.Assets)
        {
            throw new InputException(
                Invariant($"{place}: there are more than {Limits.Assets:N0} assets, which is the limit. Give fewer.")
            );
        }
    }
}
