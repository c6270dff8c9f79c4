using System.Runtime.CompilerServices;
using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Data.Simulation;

// These types live in PortfolioOpt.Models. Programs compiled against release 1.0.0 look for them in this assembly.
[assembly: TypeForwardedTo(typeof(DataKind))]
[assembly: TypeForwardedTo(typeof(Book))]
[assembly: TypeForwardedTo(typeof(Factor))]
[assembly: TypeForwardedTo(typeof(Instrument))]
[assembly: TypeForwardedTo(typeof(MethodRisk))]
[assembly: TypeForwardedTo(typeof(Position))]
[assembly: TypeForwardedTo(typeof(PricedPosition))]
[assembly: TypeForwardedTo(typeof(RiskMethod))]
[assembly: TypeForwardedTo(typeof(ValueAtRiskInterval))]
[assembly: TypeForwardedTo(typeof(DrawOptions))]
[assembly: TypeForwardedTo(typeof(Garch))]
[assembly: TypeForwardedTo(typeof(HistoryModels))]
[assembly: TypeForwardedTo(typeof(ScenarioModel))]
[assembly: TypeForwardedTo(typeof(StudentFit))]
