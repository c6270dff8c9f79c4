using System.Globalization;
using System.Text;
using CsvHelper;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// Writes scenarios as CSV that <see cref="ScenarioFile"/> reads back exactly and without options: the first heading,
/// <c>scenario (returns)</c> or <c>scenario (pnl)</c>, states what the numbers are.
/// </summary>
/// <param name="output">Where the text goes. It is left open.</param>
public sealed class ScenarioWriter(TextWriter output)
{
    private const string ReturnsHeading = "scenario (returns)";
    private const string PnlHeading = "scenario (pnl)";

    // About this many numbers are held as text at a time.
    private const int CellsPerRound = 1 << 20;

    /// <summary>Whether to start with a title that marks the scenarios as made from synthetic data.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>Draws scenarios and streams them, in memory that does not grow with their number.</summary>
    /// <exception cref="InputException">A name would not read back, or a draw is too large to hold.</exception>
    public void Write(ScenarioModel model, DrawOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        WriteHeader(model.Assets, model.Kind, weighted: false);
        int blocks = DrawBlock.CountFor(options.Count);
        int width = model.Assets.Count;
        int perRound = Math.Min(
            blocks,
            Math.Max(CellsPerRound / (DrawBlock.Size * width), Math.Min(options.Threads, 4))
        );
        Func<int, double[][]>[] sources = [.. Enumerable.Range(0, perRound).Select(_ => model.NewSource(options))];
        char[][] texts = Array.ConvertAll(sources, _ => NewText(width));
        int[] lengths = new int[perRound];
        for (int done = 0; done < blocks; done += perRound)
        {
            int count = Math.Min(perRound, blocks - done);
            Workers.For(
                count,
                options.Threads,
                () => done,
                (slot, start) =>
                {
                    int first = (start + slot) * DrawBlock.Size;
                    lengths[slot] = Format(
                        sources[slot](start + slot),
                        0,
                        Math.Min(DrawBlock.Size, options.Count - first),
                        first,
                        texts[slot]
                    );
                },
                cancellationToken
            );
            for (int slot = 0; slot < count; slot++)
            {
                output.Write(texts[slot], 0, lengths[slot]);
            }
        }
    }

    /// <summary>
    /// Writes scenarios that are in memory, with their probabilities if they have any. Rows are numbered from 1.
    /// </summary>
    /// <param name="scenarios">Simple returns as fractions, or profits.</param>
    /// <param name="kind">
    /// <see cref="DataKind.Pnl"/> for profits; any other kind stands for the returns that it was read into.
    /// </param>
    /// <exception cref="InputException">A name would not read back.</exception>
    public void Write(ScenarioSet scenarios, DataKind kind = DataKind.Returns)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        WriteHeader(scenarios.Assets, kind, !scenarios.IsSample);
        double[][] columns = scenarios.IsSample
            ? scenarios.Columns
            : [.. scenarios.Columns, scenarios.Probabilities.ToArray()];
        char[] text = NewText(columns.Length);
        for (int first = 0; first < scenarios.Count; first += DrawBlock.Size)
        {
            output.Write(
                text,
                0,
                Format(columns, first, Math.Min(DrawBlock.Size, scenarios.Count - first), first, text)
            );
        }
    }

    /// <summary>The kind that the first heading of a written file states; null for any other heading.</summary>
    internal static DataKind? KindOf(string heading) =>
        heading switch
        {
            ReturnsHeading => DataKind.Returns,
            PnlHeading => DataKind.Pnl,
            _ => null,
        };

    private static char[] NewText(int columns) => new char[DrawBlock.Size * (columns + 1) * NumberDigits.Longest];

    private static int Format(double[][] columns, int offset, int count, int before, Span<char> text)
    {
        int length = 0;
        for (int s = 0; s < count; s++)
        {
            (before + s + 1).TryFormat(text[length..], out int written, default, CultureInfo.InvariantCulture);
            length += written;
            foreach (double[] column in columns)
            {
                text[length++] = ',';
                length += NumberDigits.Write(column[offset + s], text[length..]);
            }

            text[length++] = '\n';
        }

        return length;
    }

    private static string Line(IEnumerable<string> headings)
    {
        using var text = new StringWriter();
        using (
            CsvWriter writer = CsvWriter.Create(
                text,
                new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape },
                leaveOpen: true
            )
        )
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
        string cells = string.Concat(assets.Select(_ => ",0.5"));
        using var trial = new MemoryStream(
            Encoding.UTF8.GetBytes($"{Line([ReturnsHeading, .. assets])}1{cells}\n2{cells}\n")
        );
        IReadOnlyList<string> read;
        try
        {
            read = ScenarioFile.Read("-", new ReadOptions { StandardInput = trial }).Scenarios.Assets;
        }
        catch (InputException)
        {
            read = [];
        }

        string[] lost = [.. assets.Except(read).Union(assets.Where(name => name.Any(char.IsControl)))];
        if (lost.Length > 0)
        {
            throw new InputException(
                $"{MessageText.FirstFew(lost.Select(MessageText.Quote), lost.Length)} would "
                    + "not be read back from a scenario file as the names of assets. "
                    + "Rename them: avoid control characters, dates, and headings such as Probability, Close or Volume."
            );
        }
    }

    private void WriteHeader(AssetList assets, DataKind kind, bool weighted)
    {
        CheckNames(assets);
        output.Write(
            IsSynthetic ? "# Synthetic data: simulated from prices that are not those of any real market\n" : ""
        );
        output.Write(
            Line([
                kind == DataKind.Pnl ? PnlHeading : ReturnsHeading,
                .. assets,
                .. weighted ? ["probability"] : (string[])[],
            ])
        );
    }
}
