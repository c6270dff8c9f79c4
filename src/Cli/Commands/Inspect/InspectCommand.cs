using PortfolioOpt.Reports.Inspection;

namespace PortfolioOpt.Cli.Commands;

/// <summary>
/// <c>inspect</c>: how the input was read, and what is suspect in it. Its CSV is the cleaned returns.
/// </summary>
internal sealed class InspectCommand : PortoptCommand
{
    private readonly InputOptions input;

    public InspectCommand()
        : base(
            "inspect",
            "Show how files are read and what is suspect in them. As CSV, write the cleaned returns.",
            "portopt inspect prices.xlsx",
            "portopt inspect downloads --frequency weekly --out returns.csv"
        )
    {
        input = new InputOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session) => new InspectResult(input.Read(session));
}
