using System.Text;

namespace PortfolioOpt.Data.Tests;

public class TextSurveyTests
{
    [Theory]
    [InlineData(0.1, "\"", 1, true)]
    [InlineData(0.9, "\"", 1, true)]
    [InlineData(0.9, "\n", 2, false)]
    [InlineData(0.1, "\u00E4", null, null)]
    [InlineData(0.9, "\u00E4", null, null)]
    public void BothHalvesOfALargeFileAreSeen(double where, string oddity, int? moreLines, bool? hasQuotes)
    {
        const int Lines = 300_000;
        byte[] line = Encoding.UTF8.GetBytes("2020-01-01,Ä€,1.5\n");
        IEnumerable<byte> Rows(int count) => Enumerable.Repeat(line, count).SelectMany(bytes => bytes);
        int before = (int)(where * Lines);
        using var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            4096,
            FileOptions.DeleteOnClose
        );
        file.Write([.. Rows(before), .. Encoding.Latin1.GetBytes(oddity), .. Rows(Lines - before), (byte)'x']);
        file.Position = 0;

        var survey = TextSurvey.OfUtf8(file, TestContext.Current.CancellationToken);

        Assert.Equal(Lines + moreLines, survey?.Lines);
        Assert.Equal(hasQuotes, survey?.HasQuotes);
    }
}
