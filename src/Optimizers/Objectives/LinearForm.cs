using PortfolioOpt.Optimizers.Engines.OrTools;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A piecewise linear measure as a linear program, with the size that the memory estimate needs.</summary>
/// <param name="Write">Adds the measure's variables, rows and objective to a model.</param>
/// <param name="Copies">How many times the program holds the returns.</param>
/// <param name="RowsPerScenario">The rows that each copy takes for one scenario.</param>
internal sealed record LinearForm(Action<LinearFormulation> Write, int Copies = 1, int RowsPerScenario = 1);
