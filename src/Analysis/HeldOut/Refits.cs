namespace PortfolioOpt.Analysis;

/// <summary>A way to weights that is fitted again on other rows.</summary>
/// <param name="Allocator">The way.</param>
/// <param name="InSample">What it gives on all rows.</param>
/// <param name="Position">See <see cref="HeldOutRecord.Position"/>.</param>
internal sealed record Candidate(IAllocator Allocator, PortfolioProfile InSample, int Position)
{
    /// <summary>A limit of the mandate that its weights on all rows break; null for none.</summary>
    public string? Breach { get; init; }

    /// <summary>Whether it may be a user's own, whose faults are the caller's to mend.</summary>
    public bool IsAllocator { get; init; }
}

/// <summary>The weights of one fit, or why it has none.</summary>
internal sealed record Fit(AssetVector? Weights, string? Breach = null, string? Failure = null);

/// <summary>
/// Fits candidates to parts of a history. Each part is a problem of its own, which takes nothing from the fit to all
/// rows or to another part, not even a start for a search.
/// </summary>
internal sealed class Refits(StatedProblem stated, IProgress<double> progress, CancellationToken token)
{
    // Each part is a copy of its rows. Parts are fitted side by side while they hold at most so many returns (16 MB).
    private const long MostReturnsAtOnce = 2_000_000;

    private readonly int partsAtOnce = PartsAtOnce(stated.RequireHistory());

    private bool IsLarge => partsAtOnce == 1;

    /// <summary>The fit of each candidate on the fitted rows of its split.</summary>
    /// <exception cref="InputException">An allocator's weights cannot be used.</exception>
    public Dictionary<(Split, Candidate), Fit> Run(IReadOnlyList<(Split Split, Candidate[] Candidates)> parts)
    {
        int threads = stated.Recipe.Options.Threads;
        int fitsAtOnce = IsLarge ? 1 : threads;

        // A proof would spend its time limit on every part, and make the verdict depend on the clock.
        SolveOptions options = stated.Recipe.Options with { Exact = false, Threads = threads / fitsAtOnce };
        int total = parts.Sum(part => part.Candidates.Length);
        Dictionary<(Split, Candidate), Fit> fits = [];
        void Keep(Split split, Candidate candidate, Fit fit)
        {
            lock (fits)
            {
                fits[(split, candidate)] = fit;
                progress.Report((double)fits.Count / total);
            }
        }

        foreach ((Split, Candidate[])[] batch in parts.Chunk(partsAtOnce))
        {
            FitBatch(batch, options, fitsAtOnce, Keep);
        }

        return fits;
    }

    private static int PartsAtOnce(ScenarioSet history) =>
        (int)Math.Max(MostReturnsAtOnce / history.Count / history.Assets.Count, 1);

    private void FitBatch(
        (Split Split, Candidate[] Candidates)[] batch,
        SolveOptions options,
        int fitsAtOnce,
        Action<Split, Candidate, Fit> keep
    )
    {
        List<(Split Split, Candidate Candidate, Lazy<PortfolioProblem> Problem)> jobs = [];
        foreach ((Split split, Candidate[] candidates) in batch)
        {
            var problem = new Lazy<PortfolioProblem>(() => stated.OnRows(split.FittedRows(), options));
            jobs.AddRange(candidates.Select(candidate => (split, candidate, problem)));
        }

        Fit FitAndKeep(int job)
        {
            if (IsLarge)
            {
                // Left to itself, the collector lets the copies and work arrays of several fits pile up.
                GC.Collect();
            }

            Fit fit = FitOne(jobs[job].Candidate, jobs[job].Problem);
            keep(jobs[job].Split, jobs[job].Candidate, fit);
            return fit;
        }

        Jobs.Map(jobs.Count, FitAndKeep, fitsAtOnce, null, token);
    }

    private Fit FitOne(Candidate candidate, Lazy<PortfolioProblem> problem)
    {
        try
        {
            Allocation allocation = candidate.IsAllocator
                ? Allocation.By(candidate.Allocator, problem.Value, token)
                : candidate.Allocator.Allocate(problem.Value, token);
            return new Fit(allocation.Weights, allocation.Breach);
        }
        catch (Exception failure) when (failure is NoSolutionException or SolveFailedException)
        {
            return new Fit(null, Failure: failure.Message);
        }
        catch (InputException refusal) when (!problem.IsValueCreated || !candidate.IsAllocator)
        {
            // All rows allowed the estimate or the objective, and these do not.
            return new Fit(null, Failure: refusal.Message);
        }
    }
}
