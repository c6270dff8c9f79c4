namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// Finds the descriptor of a measure. The list is the folder <c>Descriptors</c> itself: the build pairs each
/// <c>XObjective.cs</c> there with the measure <c>X</c> (see <c>ObjectiveCatalog.targets</c>).
/// </summary>
internal static partial class ObjectiveCatalog
{
    /// <summary>Null for a measure that the optimizers do not know.</summary>
    public static partial ObjectiveDescriptor? Find(RiskMeasure measure);

    /// <summary>The descriptor of a measure that is to be minimised.</summary>
    /// <exception cref="InputException">It cannot be, or it needs scenarios that the problem lacks.</exception>
    public static ObjectiveDescriptor ToMinimise(ResolvedProblem problem, RiskMeasure measure) =>
        Usable(problem, measure) ?? throw NotConvex(measure, "minimised");

    /// <summary>The descriptor of a measure that is to be held below a limit.</summary>
    /// <exception cref="InputException">It is not convex, or it needs scenarios that the problem lacks.</exception>
    public static ConvexObjective ToLimit(ResolvedProblem problem, RiskMeasure measure) =>
        Usable(problem, measure) as ConvexObjective ?? throw NotConvex(measure, "limited");

    private static ObjectiveDescriptor? Usable(ResolvedProblem problem, RiskMeasure measure)
    {
        ObjectiveDescriptor? descriptor = Find(measure);
        if (descriptor is not { NeedsScenarios: false })
        {
            problem.Source.ScenariosFor(measure);
        }

        return descriptor is { CanBeMinimised: true } ? descriptor : null;
    }

    private static InputException NotConvex(RiskMeasure measure, string use) =>
        new(
            $"{measure.Title} can be measured but not {use}, because it is not known to be convex. "
                + "Use a convex measure, such as es."
        );
}
