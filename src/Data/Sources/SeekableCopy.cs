using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>
/// Makes pipes and packed data seekable: in memory while they are small, then in a file that is deleted on closing.
/// </summary>
internal static class SeekableCopy
{
    private const int MostInMemory = 8 << 20;

    public static Stream Of(Stream from, long limit, string name, CancellationToken token)
    {
        Stream copy = new MemoryStream();
        try
        {
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (int count = from.Read(buffer); count > 0; count = from.Read(buffer))
            {
                token.ThrowIfCancellationRequested();
                total += count;
                if (total > limit)
                {
                    throw TooLarge(limit, name);
                }

                if (total > MostInMemory && copy is MemoryStream memory)
                {
                    copy = NewTemporaryFile();
                    memory.WriteTo(copy);
                }

                copy.Write(buffer, 0, count);
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    public static InputException TooLarge(long limit, string name) =>
        new(
            Invariant($"{name}: it holds more than {limit >> 20:N0} MB, ")
                + "which is the limit for this packed or piped input. Give the table as a plain CSV file."
        );

    private static FileStream NewTemporaryFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
}
