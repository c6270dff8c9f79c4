namespace PortfolioOpt.Data;

/// <summary>Which day of its week, month or longer period the date of a row is.</summary>
public enum DatedBy
{
    /// <summary>The row holds the close or the return of the period that starts on its date.</summary>
    FirstDay,

    /// <summary>The row holds the close or the return of the period that ends on its date.</summary>
    LastDay,
}
