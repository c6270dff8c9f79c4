using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PortfolioOpt.Cli.Tests.Architecture;

/// <summary>The part of "one step a line" that CSharpier cannot hold.</summary>
public class StyleTests
{
    private const int MaxColumns = 120;

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("tools")]
    [InlineData("benchmarks")]
    [InlineData("samples")]
    public void TheSourcesKeepTheStyle(string folder)
    {
        string[] files =
        [
            .. Directory
                .EnumerateFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Root, path))
                .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj")),
        ];

        Assert.NotEmpty(files);
        Findings.AssertNone(
            from file in files
            from fault in FaultsIn(File.ReadAllText(Path.Combine(Repository.Root, file)))
            select $"{file}:{fault.Line}: {fault.Rule}"
        );
    }

    [Theory]
    [InlineData("x = a ? b : c ? d : e;", "nested conditional")]
    [InlineData("x = a ? F(b ? c : d) : e;", "nested conditional")]
    [InlineData("(a, b) = (1, 2);", "tuple assignment")]
    [InlineData("var (a, b) = (1, 2);", "tuple assignment")]
    [InlineData("(a, b) = (b, a + b);", "tuple assignment")]
    [InlineData("(a[i], a[j]) = (a[j], a[i]);")]
    [InlineData("(int a, int b) = F();")]
    [InlineData("x = a ? F(y => y ? b : c) : d;")]
    public void EachRuleFindsItsFaultAndNoOther(string code, params string[] rules) =>
        Assert.Equal(rules, FaultsIn(code).Select(fault => fault.Rule));

    [Fact]
    public void ALineMayFillItsColumns()
    {
        string full = new('/', MaxColumns);
        Assert.Equal([2], FaultsIn($"{full}\n{full}/\n").Select(fault => fault.Line));
    }

    private static IEnumerable<(int Line, string Rule)> FaultsIn(string code)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(code);
        foreach (var line in tree.GetText().Lines.Where(line => line.Span.Length > MaxColumns))
        {
            yield return (line.LineNumber + 1, $"over {MaxColumns} columns");
        }

        foreach (SyntaxNode node in tree.GetRoot().DescendantNodes())
        {
            if (RuleBrokenBy(node) is { } rule)
            {
                yield return (node.GetLocation().GetLineSpan().StartLinePosition.Line + 1, rule);
            }
        }
    }

    private static string RuleBrokenBy(SyntaxNode node) =>
        node switch
        {
            ConditionalExpressionSyntax when IsInsideConditional(node) => "nested conditional",
            AssignmentExpressionSyntax assignment when AssignsSeveral(assignment) => "tuple assignment",
            _ => null,
        };

    // A lambda and a hole in a string are read on their own, so each may have a conditional.
    private static bool IsInsideConditional(SyntaxNode node) =>
        node.Ancestors()
            .TakeWhile(outer => outer is not (AnonymousFunctionExpressionSyntax or InterpolationSyntax))
            .Any(outer => outer is ConditionalExpressionSyntax);

    private static bool AssignsSeveral(AssignmentExpressionSyntax assignment) =>
        (assignment.Left, assignment.Right) switch
        {
            (TupleExpressionSyntax targets, TupleExpressionSyntax values) => !IsSwap(targets, values),
            (DeclarationExpressionSyntax, TupleExpressionSyntax) => true,
            _ => false,
        };

    private static bool IsSwap(TupleExpressionSyntax targets, TupleExpressionSyntax values) =>
        targets.Arguments is [var first, var second]
        && values.Arguments.Select(value => value.ToString()).SequenceEqual([second.ToString(), first.ToString()]);
}
