namespace PortfolioOpt.Data;

/// <summary>The cells of a row of text, as a fast path sees them. Each kind is a struct, to be compiled in.</summary>
internal interface IRecord
{
    int Count { get; }

    bool IsEmpty(int column);

    /// <summary>The number that an index has for the text of a cell, or -1.</summary>
    int Find(int column, KeyIndex index);

    /// <summary>A cell as <see cref="ShortNumbers"/> packs it.</summary>
    ulong Pack(int column);

    /// <summary>Reads a bare, finite number. After false, the cell may still be a number.</summary>
    bool TryPlainNumber(int column, out double value);
}

/// <summary>Takes records straight from the loop that splits them. As a struct, it is compiled into it.</summary>
internal interface IRecordTaker
{
    /// <summary>False if the record needs a closer look, and then nothing has changed.</summary>
    bool TryTake<TRecord>(TRecord record, int line)
        where TRecord : IRecord, allows ref struct;
}

/// <summary>Why a reader stopped offering records to an <see cref="IRecordTaker"/>.</summary>
internal enum SkimResult
{
    /// <summary>As many rows were taken as were asked for.</summary>
    AllTaken,

    /// <summary>A row was not taken. It is the current row.</summary>
    RowDeclined,

    EndOfText,
}

/// <summary>The current row of any reader.</summary>
internal readonly struct CurrentRecord(RowReader row) : IRecord
{
    public int Count => row.Count;

    public bool IsEmpty(int column) => row[column].IsEmpty;

    public int Find(int column, KeyIndex index) => index.Find(row[column]);

    public ulong Pack(int column) => ShortNumbers.Pack(row[column]);

    public bool TryPlainNumber(int column, out double value) => row.TryPlainNumber(column, out value);
}
