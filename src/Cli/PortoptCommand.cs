using System.CommandLine;

namespace PortfolioOpt.Cli;

/// <summary>
/// A command that computes one result. A subclass adds its groups of flags in its constructor, ending with
/// <see cref="AddOutputOptions"/>, and is listed in <see cref="App"/>.
/// </summary>
internal abstract class PortoptCommand : Command
{
    private OutputOptions? output;

    protected PortoptCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;

        // Without an action of its own, the parser would insist on a subcommand where there is one.
        SetAction(
            int (ParseResult _) => throw new InvalidOperationException($"{Name} is run through {nameof(Execute)}.")
        );
    }

    /// <summary>Whole command lines, for the help.</summary>
    public IReadOnlyList<string> Examples { get; }

    public void Execute(Session session)
    {
        Destination? destination = output?.Read(session);
        using InputChecksums? checksums = destination?.Report is null ? null : new(session.Terminal.Input);
        if (checksums is not null)
        {
            session.StartReport(checksums);
        }

        if (Run(session) is not { } result)
        {
            return;
        }

        session.Token.ThrowIfCancellationRequested();
        if (destination is null)
        {
            throw new InvalidOperationException($"{Name} has no output flags.");
        }

        destination.Write(result, session);
    }

    /// <summary>
    /// Adds <c>--format</c> and <c>--out</c>, and <c>--report</c> for a command whose result is an
    /// <see cref="IReport"/>.
    /// </summary>
    protected void AddOutputOptions(bool report = false) => output = new OutputOptions(this, report);

    /// <summary>
    /// Does the work. Everything that a user should know goes to <see cref="Session.Note"/>. Returns null if the
    /// command has written its output itself.
    /// </summary>
    protected abstract IResult? Run(Session session);
}
