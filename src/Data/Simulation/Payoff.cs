namespace PortfolioOpt.Data.Simulation;

/// <summary>An asset of a model file whose return is a function of the return of an earlier one.</summary>
internal sealed record Payoff(int Underlying, Func<double, double> Of)
{
    private static readonly Bounds OfPrice = new(
        x => x is > 0 and <= 10,
        "a fraction of the underlying's price today, above 0 and at most 10 (1 is that price)"
    );

    public static string[] Types { get; } = ["call", "put", "protected"];

    public static Payoff Read(Entry entry, string[] outer, List<string> earlier)
    {
        string type = entry.Choice("type", Types);
        entry.Allow([
            .. outer,
            "type",
            "underlying",
            .. type == "protected" ? ["participation", "threshold", "floor"] : (string[])["strike", "premium"],
        ]);
        int underlying = entry.Find("underlying", entry.Text("underlying"), earlier, "earlier asset");
        if (type == "protected")
        {
            double participation = entry.Number(
                "participation",
                new(x => x is > 0 and <= 10, "a fraction above 0 and at most 10 (0.4 is 40%)")
            );
            double threshold = entry.Optional("threshold", Bounds.Signed) ?? 0;
            double floor = entry.Optional("floor", Bounds.Signed) ?? 0;
            return new(underlying, x => Math.Max(participation * (x - threshold), floor));
        }

        double strike = entry.Number("strike", OfPrice);
        double premium = entry.Number("premium", OfPrice);
        double side = type == "call" ? 1 : -1;
        return new(underlying, x => (Math.Max(side * (1 - strike + x), 0) / premium) - 1);
    }
}
