using PortfolioOpt.SampleGenerator;

if (args is not [string folder])
{
    Console.Error.WriteLine("Usage: dotnet run --project tools/SampleGenerator -- data/ukx");
    return 2;
}

Directory.CreateDirectory(folder);
foreach ((string name, string text) in SampleFiles.Generate())
{
    File.WriteAllText(Path.Combine(folder, name), text);
    Console.WriteLine(Path.Combine(folder, name));
}

return 0;
