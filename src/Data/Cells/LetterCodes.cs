namespace PortfolioOpt.Data;

/// <summary>The letters that say why a return is missing, as CRSP's <c>B</c> and <c>C</c> or SAS's <c>.B</c>.</summary>
internal static class LetterCodes
{
    /// <summary>Whether a cell is one. O and I are more likely slips for 0 and 1.</summary>
    public static bool IsCode(string cell) =>
        cell switch
        {
            ['.', char letter] => char.IsAsciiLetter(letter),
            [char letter] => char.IsAsciiLetterUpper(letter) && letter is not ('O' or 'I'),
            _ => false,
        };
}
