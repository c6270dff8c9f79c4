using System.Text;
using PortfolioOpt.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;

// The first Ctrl-C asks the work to stop; a second ends the process.
using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
};

bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
bool colour = capable && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
var terminal = new Terminal(Console.OpenStandardInput(), new StreamWriter(Console.OpenStandardOutput(), utf8), Console.Error)
{
    Styled = colour && !Console.IsOutputRedirected,
    ShowsProgress = colour && !Console.IsErrorRedirected,
};
return App.Run(args, terminal, cancellation.Token);
