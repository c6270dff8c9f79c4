using System.Text;

namespace PortfolioOpt.Measures.Tests;

public class NameTests
{
    private static readonly AssetList Assets = new(["Nestlé", "abc", "ABC", "NTT Data", "BRK-B"]);

    [Theory]
    [InlineData(0x00C0, 0x024F)]
    [InlineData(0x0386, 0x03CE)]
    [InlineData(0x0400, 0x04FF)]
    [InlineData(0x1E00, 0x1EFF)]
    [InlineData(0x3041, 0x30FF)]
    [InlineData(0xAC00, 0xD7A3)]
    public void LettersAreComposedAsUnicodeDoes(int first, int last)
    {
        Assert.SkipWhen("é".Normalize(NormalizationForm.FormD).Length == 1, "Needs the system's ICU library.");
        IEnumerable<char> letters = Enumerable.Range(first, last - first + 1).Select(code => (char)code);
        string decomposed = string.Concat(letters.Where(char.IsLetter)).Normalize(NormalizationForm.FormD);

        Assert.NotEqual(decomposed, decomposed.Normalize());
        Assert.Equal(decomposed.Normalize(), ComposedLetters.Of(decomposed));
    }

    [Theory]
    [InlineData("NESTLE\u0301", 0)]
    [InlineData("abc", 1)]
    [InlineData("ABC", 2)]
    [InlineData("ＡＢＣ", 2)]
    [InlineData("ntt\u3000 data", 3)]
    [InlineData("brk\u2011b", 4)]
    [InlineData("Abc", -1)]
    [InlineData("Nestle", -1)]
    [InlineData("BRK.B", -1)]
    public void ANameStandsForOneAssetOrNone(string name, int position) => Assert.Equal(position, Assets.Match(name));

    [Fact]
    public void ValuesAreJoinedInAnySpelling()
    {
        var weights = new AssetVector(["brk-b", "NESTLÉ"], [0.25, 0.75]);

        Assert.Equal([0.75, 0, 0, 0, 0.25], weights.AlignTo(Assets, "Weights", missing: 0).Values.ToArray());
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(null)]
    public void TwoSpellingsOfOneAssetAreRefused(double? missing)
    {
        var weights = new AssetVector(["brk-b", "BRK-B"], [0.25, 0.75]);

        var refusal = Assert.Throws<InputException>(() => weights.AlignTo(Assets, "Weights", missing));

        Assert.Contains("'brk-b' and 'BRK-B' both stand for", refusal.Message);
    }
}
