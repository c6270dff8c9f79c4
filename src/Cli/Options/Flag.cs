using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace PortfolioOpt.Cli.Options;

/// <summary>
/// Adds typed flags to a command. A flag that is not given has the value null, and a bad value is an error that names
/// the flag.
/// </summary>
internal static class Flag
{
    /// <summary>
    /// Adds a flag whose value <paramref name="parse"/> reads, or refuses with an <see cref="InputException"/>.
    /// </summary>
    public static Option<T?> AddFlag<T>(
        this Command command,
        string name,
        string valueName,
        string description,
        Func<string, T?> parse
    ) => command.Add(name, valueName, description, ArgumentArity.ExactlyOne, texts => parse(texts[0]));

    /// <summary>Adds a flag that may be given several times, with one value each time.</summary>
    public static Option<T[]?> AddRepeated<T>(
        this Command command,
        string name,
        string valueName,
        string description,
        Func<string, T> parse
    ) => command.Add<T[]>(name, valueName, description, ArgumentArity.OneOrMore, texts => [.. texts.Select(parse)]);

    public static Option<bool> AddSwitch(this Command command, string name, string description)
    {
        var flag = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Options.Add(flag);
        return flag;
    }

    public static Option<string?> AddText(this Command command, string name, string valueName, string description) =>
        command.AddFlag(name, valueName, description, text => text);

    /// <summary>Adds a flag that takes <c>0.05</c> or <c>5%</c>.</summary>
    public static Option<double?> AddNumber(this Command command, string name, string valueName, string description) =>
        command.AddFlag<double?>(name, valueName, description, text => Number(text));

    /// <summary>
    /// Adds a flag that takes only some numbers. The refusal continues a sentence that starts with the value.
    /// </summary>
    public static Option<double?> AddNumber(
        this Command command,
        string name,
        string valueName,
        string description,
        Func<double, bool> isAllowed,
        string refusal
    )
    {
        double? Parse(string text)
        {
            double value = Number(text);
            return isAllowed(value) ? value : throw new InputException($"'{text}' {refusal}");
        }

        return command.AddFlag(name, valueName, description, Parse);
    }

    /// <summary>Adds a flag that takes a number of 0 or more.</summary>
    public static Option<double?> AddAmount(this Command command, string name, string valueName, string description) =>
        command.AddNumber(name, valueName, description, value => value >= 0, "is negative. Give 0 or more.");

    public static Option<double?> AddMoney(this Command command, string name, string description)
    {
        const string Refusal = "is not a sum of money above 0. Write it like 10000.";
        return command.AddNumber(name, "AMOUNT", description, amount => amount is > 0 and < 1e100, Refusal);
    }

    /// <summary>Adds a flag that takes numbers separated by commas.</summary>
    public static Option<double[]?> AddNumbers(
        this Command command,
        string name,
        string valueName,
        string description
    ) => command.AddFlag(name, valueName, description, text => Array.ConvertAll(List(text), Number));

    public static Option<int?> AddInteger(this Command command, string name, string description, int min, int max) =>
        command.AddFlag<int?>(name, "N", description, text => Integer(text, min, max));

    /// <summary>
    /// Adds a flag that takes a member of an enum by its <see cref="EnumName"/>. The help lists the choices after the
    /// description.
    /// </summary>
    public static Option<T?> AddChoice<T>(this Command command, string name, string description, params T[] choices)
        where T : struct, Enum
    {
        choices = choices.Length > 0 ? choices : Enum.GetValues<T>();
        string[] names = Array.ConvertAll(choices, EnumName.Of);
        string listed = string.Join(", ", names);
        T? Parse(string text)
        {
            int index = Array.IndexOf(names, text.ToLowerInvariant());
            return index >= 0
                ? choices[index]
                : throw new InputException($"'{text}' is not a choice. Use one of: {listed}.");
        }

        Option<T?> flag = command.AddFlag(name, "NAME", $"{description} One of: {listed}.", Parse);

        // The parser would offer every member of the enum too, by its name in C#.
        flag.CompletionSources.Clear();
        flag.CompletionSources.Add(names);
        return flag;
    }

    public static double Number(string text) =>
        Fraction.TryParse(text, out double value)
            ? value
            : throw new InputException($"'{text}' is not a number. Write it like 0.05 or 5%.");

    /// <summary>The trimmed items of a list separated by commas.</summary>
    public static string[] List(string text)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        return items.Contains("")
            ? throw new InputException($"'{text}' has an empty item. Remove the extra comma.")
            : items;
    }

    private static int Integer(string text, int min, int max)
    {
        bool isInteger = int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value);
        return isInteger && value >= min && value <= max
            ? value
            : throw new InputException(Invariant($"'{text}' is not a whole number from {min} to {max}."));
    }

    // Where a value is left out, the parser takes the next flag in its place.
    private static bool LacksValue(ArgumentResult result)
    {
        static bool IsNoValue(Token token) =>
            string.IsNullOrWhiteSpace(token.Value) || token.Value.StartsWith("--", StringComparison.Ordinal);
        int timesGiven = (result.Parent as OptionResult)?.IdentifierTokenCount ?? 0;
        return result.Tokens.Count < timesGiven || result.Tokens.Any(IsNoValue);
    }

    private static Option<T?> Add<T>(
        this Command command,
        string name,
        string valueName,
        string description,
        ArgumentArity arity,
        Func<string[], T?> parse
    )
    {
        var flag = new Option<T?>(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = arity,
        };
        flag.CustomParser = result =>
        {
            if (LacksValue(result))
            {
                result.AddError($"{name}: its value is missing. Write {name} {valueName}.");
                return default;
            }

            try
            {
                return parse([.. result.Tokens.Select(token => token.Value)]);
            }
            catch (InputException refusal)
            {
                result.AddError($"{name}: {refusal.Message}");
                return default;
            }
        };
        command.Options.Add(flag);
        return flag;
    }
}
