namespace PortfolioOpt.Optimizers.Parsing;

/// <summary>
/// The grammar of constraints: <c>group NAME = NAME, ...</c>, <c>SUM SIGN SUM</c> and
/// <c>NUMBER SIGN SUM SIGN NUMBER</c>.
/// </summary>
internal sealed class ConstraintParser(AssetList assets)
{
    private readonly Dictionary<string, int[]> groups = new(StringComparer.Ordinal);

    // The assets and then the groups so far.
    private AssetList? spellings;

    public void ReadGroup(ConstraintLine line)
    {
        line.Take();
        Token name = line.Take();
        if (assets.IndexOf(name.Text) >= 0 || groups.ContainsKey(name.Text))
        {
            throw line.Error(
                name.Column,
                $"'{name.Text}' already names an asset or a group. Give this group another name."
            );
        }

        if (!line.TakeIf(TokenKind.Equal))
        {
            throw line.Expected("= and the members, as in: group Banks = S1, S2");
        }

        HashSet<string> listed = new(StringComparer.Ordinal);
        HashSet<int> members = [];
        do
        {
            Token member = line.Next.Kind is TokenKind.Name or TokenKind.Number
                ? line.Take()
                : throw line.Expected("the name of an asset");
            if (!listed.Add(member.Text))
            {
                throw line.Error(
                    member.Column,
                    $"'{member.Text}' is in this group twice. Remove one, or correct the name."
                );
            }

            members.UnionWith(Find(line, member));
        } while (line.TakeSeparator() && line.Next.Kind != TokenKind.End);

        if (line.Next.Kind != TokenKind.End)
        {
            throw line.Expected("a comma between members");
        }

        groups[name.Text] = [.. members];
        spellings = null;
    }

    public LinearRule ReadRule(ConstraintLine line)
    {
        int start = line.Next.Column;
        Sum left = ReadSum(line);
        TokenKind sign = line.Next.IsComparison
            ? line.Take().Kind
            : throw line.Expected("+, -, or a limit with <=, >= or =");
        Sum right = ReadSum(line);
        double[] coefficients = [.. left.Coefficients.Zip(right.Coefficients, (a, b) => a - b)];
        double limit = right.Constant - left.Constant;
        double min = sign == TokenKind.AtMost ? double.NegativeInfinity : limit;
        double max = sign == TokenKind.AtLeast ? double.PositiveInfinity : limit;

        if (line.Next.IsComparison)
        {
            Token second = line.Take();
            Sum last = ReadSum(line);
            if (second.Kind != sign || sign == TokenKind.Equal || !left.IsNumber || !last.IsNumber)
            {
                throw line.Error(
                    second.Column,
                    "a range has a number at each end and the same sign twice, as in 0.1 <= A <= 0.3. "
                        + "Write anything else as two lines."
                );
            }

            // The coefficients are those of minus the middle sum.
            double other = right.Constant - last.Constant;
            min = sign == TokenKind.AtMost ? other : min;
            max = sign == TokenKind.AtLeast ? other : max;
        }

        if (line.Next.Kind != TokenKind.End)
        {
            throw line.Expected(
                line.Next.Kind == TokenKind.Separator
                    ? "one limit on the line, with no mark for thousands and a point as its decimal mark"
                    : "the end of the line"
            );
        }

        if (!coefficients.Any(a => a != 0))
        {
            throw line.Error(start, "this line limits no weight. Name an asset or a group in it.");
        }

        return left.IsNumber
            ? new LinearRule(line.Name, new AssetVector(assets, right.Coefficients), 0 - max, 0 - min)
            : new LinearRule(line.Name, new AssetVector(assets, coefficients), min, max);
    }

    private Sum ReadSum(ConstraintLine line)
    {
        double[] coefficients = new double[assets.Count];
        double constant = 0;
        do
        {
            double sign = !line.TakeIf(TokenKind.Plus) && line.TakeIf(TokenKind.Minus) ? -1 : 1;
            (double factor, int[]? members) = ReadTerm(line);
            constant += members is null ? sign * factor : 0;
            foreach (int j in members ?? [])
            {
                coefficients[j] += sign * factor;
            }
        } while (line.Next.Kind is TokenKind.Plus or TokenKind.Minus);

        return new Sum(coefficients, constant);
    }

    // 0.5, A, 0.5*A, 0.5 A or A*0.5. A plain number has no members.
    private (double Factor, int[]? Members) ReadTerm(ConstraintLine line)
    {
        if (line.Next.Kind == TokenKind.Name)
        {
            int[] members = Find(line, line.Take());
            return (line.TakeIf(TokenKind.Times) ? ReadNumber(line, "a number after *") : 1, members);
        }

        double factor = ReadNumber(line, "a number, an asset or a group");
        bool times = line.TakeIf(TokenKind.Times);
        if (line.Next.Kind == TokenKind.Name)
        {
            return (factor, Find(line, line.Take()));
        }

        return times ? throw line.Expected("an asset or a group after *") : (factor, null);
    }

    private double ReadNumber(ConstraintLine line, string expected)
    {
        Token token = line.Next.Kind == TokenKind.Number ? line.Take() : throw line.Expected(expected);
        if (assets.IndexOf(token.Text) >= 0 || groups.ContainsKey(token.Text))
        {
            throw line.Error(
                token.Column,
                $"{token.Text} is both a number and a name. "
                    + $"Write \"{token.Text}\" for the name, or 0{token.Text} for the number."
            );
        }

        return Fraction.TryParse(token.Text.Replace(',', '.'), out double value)
            ? value
            : throw line.Error(token.Column, $"{token.Text} is too large. Correct it.");
    }

    private int[] Find(ConstraintLine line, Token name)
    {
        if (groups.TryGetValue(name.Text, out int[]? members))
        {
            return members;
        }

        if (assets.IndexOf(name.Text) is int asset and >= 0)
        {
            return [asset];
        }

        // Another spelling counts only if it fits one asset or group of them all.
        spellings ??= new AssetList([.. assets, .. groups.Keys]);

        if (spellings.Match(name.Text) is int match and >= 0)
        {
            return match < assets.Count ? [match] : groups[spellings[match]];
        }

        throw line.Error(
            name.Column,
            $"there is no asset or group named '{name.Text}'. "
                + $"Did you mean '{Spelling.Nearest(name.Text, spellings)}'?"
        );
    }

    private sealed record Sum(double[] Coefficients, double Constant)
    {
        public bool IsNumber => Coefficients.All(a => a == 0);
    }
}
