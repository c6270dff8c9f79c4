using PortfolioOpt.Analysis.Regulation;

namespace PortfolioOpt.Reports.Regulation;

/// <summary>The regulators' figures, each with the method that it was computed by.</summary>
internal static class RegulationTables
{
    /// <summary>The Basel market risk charges.</summary>
    /// <param name="rows">The charges of each position.</param>
    /// <param name="units">Their unit.</param>
    /// <param name="multiplier">The supervisor's factor.</param>
    /// <param name="stressIsWorstYear">Whether the stress year was searched for, and not named.</param>
    /// <param name="labelOf">The date or label of a row of the history.</param>
    public static IResult Basel(
        IReadOnlyList<(string Name, BaselCharges Figures)> rows,
        Units units,
        double multiplier,
        bool stressIsWorstYear,
        Func<int, string> labelOf
    )
    {
        string whichYear = stressIsWorstYear ? ", which is the one of highest VaR" : "";
        string method =
            "Every figure is for 10 days: the historical figure of "
            + Invariant($"{BaselCharges.WindowRows} daily returns times the square root of 10. ")
            + "VaR is at 1% and ES at 2.5%. "
            + Invariant($"Basel II is the larger of the VaR and {multiplier} times its 60-day mean. ")
            + $"Basel 2.5 adds the same term for the stress year{whichYear}."
            + (stressIsWorstYear ? " Stress ES is that of the year of highest ES." : "");
        return new FigureTable<BaselCharges>("Basel market risk charges", method, rows)
            .Amount("var", "VaR", units, each => each.ValueAtRisk)
            .Amount("meanVar", "Mean VaR", units, each => each.MeanValueAtRisk)
            .Amount("charge", "Basel II", units, each => each.Charge)
            .Amount("es", "ES", units, each => each.ExpectedShortfall)
            .Section("Under stress")
            .Text("stressFrom", "Stress from", each => labelOf(each.StressStart))
            .Amount("stressedVar", "Stress VaR", units, each => each.StressedValueAtRisk)
            .Amount("stressedCharge", "Basel 2.5", units, each => each.StressedCharge)
            .Amount("stressedEs", "Stress ES", units, each => each.StressedExpectedShortfall)
            .Text("stressEsFrom", "Stress ES from", each => labelOf(each.ShortfallStressStart));
    }

    /// <summary>The UCITS limits on VaR: the absolute one and, where there is a reference, the relative one.</summary>
    public static IResult UcitsLimits(
        IReadOnlyList<(string Name, UcitsExposure Figures)> rows,
        Units units,
        UcitsExposure? reference
    )
    {
        string method =
            "VaR and ES are at 1% over 20 days: the historical figure of the last "
            + Invariant($"{UcitsExposure.RowsNeeded} daily returns times the square root of 20.");
        FigureTable<UcitsExposure> table = new FigureTable<UcitsExposure>("UCITS limits on VaR", method, rows)
            .Amount("var", "VaR", units, each => each.ValueAtRisk)
            .Amount("es", "ES", units, each => each.ExpectedShortfall)
            .YesOrNo("meetsAbsolute", "Within 20%", each => each.MeetsAbsoluteLimit);
        if (reference is null)
        {
            return table;
        }

        return table
            .Amount("referenceVar", "Reference VaR", units, _ => reference.ValueAtRisk)
            .Amount("referenceEs", "Reference ES", units, _ => reference.ExpectedShortfall)
            .Number("ratio", "VaR ratio", 2, each => each.RatioTo(reference))
            .YesOrNo("meetsRelative", "Within twice", each => each.MeetsRelativeLimit(reference));
    }

    /// <summary>The UCITS risk class, from 1 to 7.</summary>
    public static IResult RiskClasses(IReadOnlyList<(string Name, RiskClass Figures)> rows, Units units)
    {
        string method =
            "The class follows the volatility of the last "
            + Invariant($"{RiskClass.RowsNeeded} weekly returns times the square root of 52. ")
            + "ES is at 1% over one week, not scaled. A tail is heavy where ES is over "
            + Invariant($"{RiskClass.HeavyTail} times that of normal returns with the same volatility.");
        return new FigureTable<RiskClass>("UCITS risk class", method, rows)
            .Number("class", "Class", 0, each => each.Class)
            .Amount("annualVolatility", "Annual volatility", units, each => each.AnnualVolatility)
            .Amount("es", "Weekly ES", units, each => each.ExpectedShortfall)
            .Amount("normalEs", "If normal", units, each => each.NormalExpectedShortfall)
            .YesOrNo("heavyTail", "Heavy tail", each => each.HidesTail);
    }
}
