using System.Text;
using CsvHelper;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The header of a written scenario file. Its first heading states what the numbers are.</summary>
internal static class ScenarioHeader
{
    private const string ReturnsHeading = "scenario (returns)";
    private const string PnlHeading = "scenario (pnl)";
    private const string SyntheticTitle =
        "# Synthetic data: simulated from prices that are not those of any real market\n";

    /// <summary>The kind that a first heading states; null for a heading that this program did not write.</summary>
    public static DataKind? KindOf(string heading) =>
        heading switch
        {
            ReturnsHeading => DataKind.Returns,
            PnlHeading => DataKind.Pnl,
            _ => null,
        };

    /// <summary>The lines above the scenarios.</summary>
    /// <exception cref="InputException">A name would not read back.</exception>
    public static string Text(AssetList assets, DataKind kind, bool hasProbabilities, bool isSynthetic)
    {
        CheckNames(assets);
        List<string> headings = [kind == DataKind.Pnl ? PnlHeading : ReturnsHeading, .. assets];
        if (hasProbabilities)
        {
            headings.Add("probability");
        }

        return (isSynthetic ? SyntheticTitle : "") + CsvLine(headings);
    }

    private static string CsvLine(IEnumerable<string> headings)
    {
        var options = new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape };
        using var text = new StringWriter();
        using (CsvWriter writer = CsvWriter.Create(text, options, leaveOpen: true))
        {
            foreach (string heading in headings)
            {
                writer.WriteField(heading);
            }

            writer.EndRecord();
        }

        return text.ToString();
    }

    // The reader gives some headings a meaning, such as Probability or Volume, so the names are tried on it first.
    private static void CheckNames(AssetList assets)
    {
        string[] lost = [.. assets.Except(ReadBack(assets)).Union(assets.Where(name => name.Any(char.IsControl)))];
        if (lost.Length > 0)
        {
            throw new InputException(
                $"{MessageText.FirstFew(lost.Select(MessageText.Quote), lost.Length)} would "
                    + "not be read back from a scenario file as the names of assets. "
                    + "Rename them: avoid control characters, dates, and headings such as Probability, Close or Volume."
            );
        }
    }

    // The assets that the reader finds in a file of two rows under these names.
    private static string[] ReadBack(AssetList assets)
    {
        string header = CsvLine([ReturnsHeading, .. assets]);
        string cells = string.Concat(assets.Select(_ => ",0.5"));
        using var trial = new MemoryStream(Encoding.UTF8.GetBytes($"{header}1{cells}\n2{cells}\n"));
        try
        {
            return [.. ScenarioFile.Read("-", new ReadOptions { StandardInput = trial }).Scenarios.Assets];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
