using System.Text;
using PortfolioOpt.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;

bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
bool colour = capable && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
var output = new StreamWriter(new StandardOutput(), utf8, bufferSize: 1 << 14);
var terminal = new Terminal(OpenInput(), output, Console.Error)
{
    Styled = colour && !Console.IsOutputRedirected,
    ShowsProgress = colour && !Console.IsErrorRedirected,
};
using var interruption = new Interruption(terminal);
return App.Run(args, terminal, interruption.Token);

// A job may be started with standard input closed.
static Stream OpenInput()
{
    try
    {
        return Console.OpenStandardInput();
    }
    catch (UnauthorizedAccessException)
    {
        return Stream.Null;
    }
}
