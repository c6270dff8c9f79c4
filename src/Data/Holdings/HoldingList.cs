namespace PortfolioOpt.Data;

/// <summary>What the amounts of holdings are, in order of preference.</summary>
internal enum AmountKind
{
    Weight,
    Money,
    Shares,
}

/// <summary>A row with an amount: a holding, cash or a total.</summary>
/// <param name="Value">Its name, its place and its amount.</param>
/// <param name="Asset">The position of its asset in the data, or -1.</param>
internal sealed record HoldingRow(AssetValue Value, int Asset)
{
    public string Name => Value.Entry.Name;

    public int Line => Value.Entry.Line;

    public double Amount => Value.Number;

    /// <summary>Never true of an asset of the data.</summary>
    public bool IsCash { get; init; }

    /// <summary>Whether it lacks the quantity that other rows have, as the total of a section does.</summary>
    public bool LacksQuantity { get; init; }

    /// <summary>The price of one share, where the file gives it.</summary>
    public double? Price { get; init; }

    /// <summary>Whether it is a number of shares for which there is no price. Its amount is then 0.</summary>
    public bool IsUnvalued { get; init; }

    public HoldingRow WithAmount(double amount) => this with { Value = Value with { Number = amount } };
}

/// <summary>The amounts in one column of a file.</summary>
/// <param name="Kind">What the heading says that they are.</param>
/// <param name="Heading">That heading, or empty.</param>
/// <param name="Rows">In the order of the file.</param>
internal sealed record HoldingList(AmountKind Kind, string Heading, List<HoldingRow> Rows)
{
    /// <summary>Whether the file has other columns of numbers.</summary>
    public bool WasChosen { get; init; }

    /// <summary>The lines that hold no position, each with its text.</summary>
    public IReadOnlyList<(int Line, string Text)> LeftOut { get; init; } = [];

    /// <summary>The last total, if it is not the sum of any rows.</summary>
    public HoldingRow? UnmetTotal { get; init; }

    public double Sum => Rows.Sum(row => row.Amount);

    public double Gross => Rows.Sum(row => Math.Abs(row.Amount));
}
