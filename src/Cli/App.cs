using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using PortfolioOpt.Cli.Commands;

namespace PortfolioOpt.Cli;

/// <summary>The whole program, from arguments to exit code, with no use of the console.</summary>
internal static class App
{
    private const int Done = 0;

    public static int Run(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellationToken = default)
    {
        try
        {
            Dispatch(args.Count == 0 ? ["--help"] : args, terminal, cancellationToken);
            terminal.Output.Flush();
            return Done;
        }
        catch (ClosedPipeException)
        {
            return Done;
        }
        catch (Exception failure)
        {
            (int code, string message) = Failure.Describe(failure);
            terminal.SayLast($"error: {message}");
            return code;
        }
    }

    /// <summary>The tree of commands and their flags.</summary>
    public static Command Root() =>
        new("portopt", "Builds portfolios under different ideas of risk, and checks every answer.")
        {
            new HelpOption("--help", "-h") { Action = new HelpWithExamples() },
            new VersionOption(),
            new CompareCommand(),
            new FrontierCommand(),
            new OptimizeCommand(),
            new BacktestCommand(),
            new ForecastCommand(),
            new MeasureCommand(),
            new BaselCommand(),
            new UcitsCommand(),
            new RiskClassCommand(),
            new InspectCommand(),
            new DiversifyCommand(),
            new GambleCommand(),
            new AxiomsCommand(),
            new SimulateCommand(),
            new PositionsCommand(),
        };

    private static void Dispatch(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellationToken)
    {
        var syntax = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult parsed = Root().Parse(args, syntax);
        if (AsksForHelpOrVersion(parsed))
        {
            var streams = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            };
            parsed.Invoke(streams);
            return;
        }

        PortoptCommand command = Usage.Check(parsed);
        command.Execute(new Session(parsed, terminal, cancellationToken));
    }

    private static bool AsksForHelpOrVersion(ParseResult parsed) =>
        parsed.Action is not (null or ParseErrorAction) && parsed.Action != parsed.CommandResult.Command.Action;
}
