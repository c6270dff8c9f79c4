namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>A hash of a choice of holdings: the exclusive or of well-mixed bits for each holding.</summary>
/// <param name="countsSides">Whether a long holding and a short one of the same asset differ.</param>
internal readonly struct ChoiceKey(bool countsSides)
{
    public ulong Of(Holding[] holdings)
    {
        ulong key = 0;
        foreach (Holding holding in holdings)
        {
            key ^= BitsOf(holding);
        }

        return key;
    }

    public ulong After(ulong key, Move move) => key ^ BitsOf(move.Leaving) ^ BitsOf(move.Entering);

    private ulong BitsOf(Holding? holding)
    {
        if (holding is not (int asset, int sign))
        {
            return 0;
        }

        int side = countsSides && sign < 0 ? 1 : 0;
        ulong bits = (ulong)((2 * asset) + side + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        return bits ^ (bits >> 32);
    }
}
