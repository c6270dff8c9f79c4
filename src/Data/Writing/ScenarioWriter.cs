using System.Globalization;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// Writes scenarios as CSV that <see cref="ScenarioFile"/> reads back exactly and without options: the first heading,
/// <c>scenario (returns)</c> or <c>scenario (pnl)</c>, states what the numbers are.
/// </summary>
/// <param name="output">Where the text goes. It is left open.</param>
public sealed class ScenarioWriter(TextWriter output)
{
    // About this many numbers are held as text at a time.
    private const int CellsPerRound = 1 << 20;

    // However wide the blocks are, a round has enough of them to keep this many threads busy.
    private const int ThreadsKeptBusy = 4;

    /// <summary>Whether to start with a title that marks the scenarios as made from synthetic data.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>Draws scenarios and streams them, in memory that does not grow with their number.</summary>
    /// <exception cref="InputException">A name would not read back, or a draw is too large to hold.</exception>
    public void Write(ScenarioModel model, DrawOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        output.Write(ScenarioHeader.Text(model.Assets, model.Kind, hasProbabilities: false, IsSynthetic));
        int blocks = DrawBlock.CountFor(options.Count);
        int width = model.Assets.Count;

        // In each round, some blocks are drawn and formatted in parallel, and then written in order.
        int blocksThatFit = CellsPerRound / (DrawBlock.Size * width);
        int perRound = Math.Min(blocks, Math.Max(blocksThatFit, Math.Min(options.Threads, ThreadsKeptBusy)));
        Func<int, double[][]>[] sources = [.. Enumerable.Range(0, perRound).Select(_ => model.NewBlockSource(options))];
        char[][] texts = Array.ConvertAll(sources, _ => NewText(width));
        int[] lengths = new int[perRound];
        void DrawAndFormat(int slot, int blocksDone)
        {
            int index = blocksDone + slot;
            int first = index * DrawBlock.Size;
            double[][] block = sources[slot](index);
            lengths[slot] = FormatRows(block, 0, DrawBlock.LengthAt(first, options.Count), first, texts[slot]);
        }

        for (int done = 0; done < blocks; done += perRound)
        {
            int count = Math.Min(perRound, blocks - done);
            Workers.For(count, options.Threads, () => done, DrawAndFormat, cancellationToken);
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
        output.Write(ScenarioHeader.Text(scenarios.Assets, kind, hasProbabilities: !scenarios.IsSample, IsSynthetic));
        double[][] columns = scenarios.IsSample
            ? scenarios.Columns
            : [.. scenarios.Columns, scenarios.Probabilities.ToArray()];
        char[] text = NewText(columns.Length);
        for (int first = 0; first < scenarios.Count; first += DrawBlock.Size)
        {
            int length = FormatRows(columns, first, DrawBlock.LengthAt(first, scenarios.Count), first, text);
            output.Write(text, 0, length);
        }
    }

    private static char[] NewText(int columns) => new char[DrawBlock.Size * (columns + 1) * NumberDigits.Longest];

    // Formats rows from an offset in the columns on, numbered after those written before. Gives the text's length.
    private static int FormatRows(double[][] columns, int offset, int count, int rowsBefore, Span<char> text)
    {
        int length = 0;
        for (int s = 0; s < count; s++)
        {
            (rowsBefore + s + 1).TryFormat(text[length..], out int written, default, CultureInfo.InvariantCulture);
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
}
