namespace PortfolioOpt.Measures;

/// <summary>
/// Data or settings that came from a user cannot be used. The message is written for that user: it names
/// the cause, the place and the way out.
/// </summary>
public class InputException : Exception
{
    /// <summary>Creates the exception with a message for the user.</summary>
    public InputException(string message)
        : base(message) { }

    /// <summary>Creates the exception with a message for the user and the failure behind it.</summary>
    public InputException(string message, Exception? innerException)
        : base(message, innerException) { }
}
