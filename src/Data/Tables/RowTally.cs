namespace PortfolioOpt.Data;

/// <summary>Counts the rows that have some flaw, so that one notice can cite the first and give their number.</summary>
internal struct RowTally
{
    public int Count { get; private set; }

    public int FirstLine { get; private set; }

    public void Add(int line)
    {
        if (Count == 0)
        {
            FirstLine = line;
        }

        Count++;
    }
}
