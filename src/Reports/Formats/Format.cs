namespace PortfolioOpt.Reports.Formats;

/// <summary>The forms that every result can be written in.</summary>
internal enum Format
{
    Table,
    Csv,
    Json,
}
