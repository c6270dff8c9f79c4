namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// What a step knows of one measure, the objective or a limited one: kinks that lie below it everywhere, and its
/// curvature if it has any. All is in units of the typical return. An objective's kinks lie below the threshold z, and
/// a limit's below its cap.
/// </summary>
internal abstract class RiskModel
{
    /// <summary>The lists of its kinks.</summary>
    public abstract IEnumerable<List<Kink>> Groups { get; }

    public IEnumerable<Kink> PricedKinks => Groups.SelectMany(group => group).Where(kink => kink.Price != 0);

    /// <summary>Whether the measure, at the last point, passes its level by no more than the check allows.</summary>
    public bool IsMet { get; protected set; } = true;

    /// <summary>Moves to the first point, or to the end of a step whose prices the kinks hold.</summary>
    /// <param name="point">The point.</param>
    /// <param name="step">The step that led there, which has more digits than the difference of the points.</param>
    public abstract void MoveTo(double[] point, double[] step);

    /// <summary>Readies the kinks for a step from that point.</summary>
    public virtual void BeginStep() { }

    /// <summary>Adds the curvature at that point, times the measure's multiplier, in some assets.</summary>
    public virtual void AddCurvature(double[][] hessian, int[] assets) { }

    /// <summary>Adds kinks where the model is too low at the end of a step. False if it is good enough there.</summary>
    /// <param name="point">The end of the step.</param>
    /// <param name="curvature">The step's dᵀHd. An error that is small beside it does not matter yet.</param>
    public virtual bool TryCut(double[] point, double curvature) => false;

    /// <summary>For an objective: the scenario weights that the prices stand for.</summary>
    public abstract double[] ScenarioWeights();

    /// <summary>For an objective: the units of the checker's prices, per unit of risk.</summary>
    public virtual double PriceUnit => 1;
}
