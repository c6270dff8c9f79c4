using System.Globalization;
using System.Text;

namespace PortfolioOpt.SampleGenerator;

/// <summary>The files of the sample, by name. They are the same on every run.</summary>
internal static class SampleFiles
{
    private const int Seed = 1;
    private const string Title =
        "SYNTHETIC data: invented securities written by tools/SampleGenerator. Not market data.\n";

    private static readonly DateOnly FirstDate = new(2000, 2, 25);

    public static Dictionary<string, string> Generate()
    {
        Security[] securities = new Market(Seed).Simulate();
        string sectors = string.Concat(securities.Select(security => $"{security.Name},{security.Sector}\n"));
        return new()
        {
            ["ukx-synthetic-prices.csv"] = Blocks(securities),
            ["ukx-synthetic-sectors.csv"] = $"{Title}asset,sector\n{sectors}",
        };
    }

    /// <summary>
    /// Bloomberg's layout: dates and prices for each security, all starting at the top. Short dates and four digits
    /// keep it under 1 MB.
    /// </summary>
    private static string Blocks(Security[] securities)
    {
        var text = new StringBuilder(Title);
        void Row(Func<Security, string> block) => text.AppendJoin(',', securities.Select(block)).Append('\n');
        Row(security => $"{security.Name},");
        Row(_ => "Date,PX_LAST");
        for (int row = 0; row < Market.Weeks; row++)
        {
            Row(security => DateAndPrice(security, row));
        }

        return text.ToString();
    }

    private static string DateAndPrice(Security security, int row)
    {
        if (row >= security.Prices.Length)
        {
            return ",";
        }

        DateOnly date = FirstDate.AddDays(7 * (security.FirstWeek + row));
        return string.Create(CultureInfo.InvariantCulture, $"{date:d/M/yy},{Quote(security.Prices[row])}");
    }

    private static string Quote(double pence) =>
        pence.ToString(pence >= 1000 ? "0" : "G4", CultureInfo.InvariantCulture);
}
