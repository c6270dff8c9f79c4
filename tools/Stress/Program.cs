using PortfolioOpt.Stress;

const string Usage = """
    Solves seeded random problems and judges each answer. Exits with 1 if any is faulted.

      (nothing)            seeds 0 to 9,999
      FIRST COUNT [--all]  a range of seeds; --all also lists fallbacks, unproven answers and slow cases
                           from 1,000,000 on, the cases are large
      --replay CASE...     each case in full; a case is a seed or a stored file
      --store SEED FILE    writes the case of a seed to a file
      --cancel [NAME]      how long large solves take to end when they are cancelled
    """;

bool listAll = args.Contains("--all");
string[] words = [.. args.Where(word => word != "--all")];
switch (words)
{
    case []:
        return Sweep.Range(0, 10_000, listAll);
    case [string first, string count] when IsNumber(first) && IsNumber(count):
        return Sweep.Range(int.Parse(first), int.Parse(count), listAll);
    case ["--replay", _, ..] when words.Skip(1).All(name => IsNumber(name) || File.Exists(name)):
        return Sweep.Replay(words.Skip(1).Select(name => (name, Load(name))));
    case ["--store", string seed, string path] when IsNumber(seed):
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, CaseFile.Write(Load(seed)));
        return 0;
    case ["--cancel"] or ["--cancel", _]:
        return CancellationDelays.Report(words.ElementAtOrDefault(1) ?? "");
    default:
        Console.Error.WriteLine(Usage);
        return 2;
}

static bool IsNumber(string word) => int.TryParse(word, out int number) && number >= 0;

static Case Load(string name) =>
    IsNumber(name) ? new Generator(int.Parse(name)).Draw() : CaseFile.Read(File.ReadAllText(name));
