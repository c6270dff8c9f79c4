using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace PortfolioOpt.Cli;

/// <summary>The standard help, followed by the command's examples, or at the root by one for each command.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        // A subcommand does not take its parent's files.
        Command command = parseResult.CommandResult.Command;
        foreach (Argument inherited in command.Parents.OfType<Command>().SelectMany(parent => parent.Arguments))
        {
            inherited.Hidden = true;
        }

        new HelpAction { MaxWidth = TextPage.Width }.Invoke(parseResult);
        IEnumerable<string> examples = command is PortoptCommand own
            ? own.Examples
            : command.Subcommands.OfType<PortoptCommand>().Select(each => each.Examples[0]);
        string lines = string.Concat(examples.Select(example => $"  {example}\n"));
        parseResult.InvocationConfiguration.Output.Write($"Examples:\n{lines}");
        return 0;
    }
}
