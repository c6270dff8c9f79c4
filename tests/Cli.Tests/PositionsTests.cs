using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class PositionsTests : FileTests
{
    private static readonly string Call = Path.Combine(Repository.Root, "samples", "call-option.json");
    private static readonly string Collar = Path.Combine(Repository.Root, "samples", "book.json");
    private static readonly string Prices = Path.Combine(Repository.Root, "data", "ukx", "ukx-synthetic-prices.csv");

    [Fact]
    public void TheCallIsGivenByThreeMethodsInEveryFormat()
    {
        JsonElement result = Portopt.RunJson("positions", Call);
        JsonElement[] methods = result.Items("methods");
        Assert.Equal(["monte-carlo", "delta-normal", "analytic"], methods.Select(method => method.Text("method")));
        Assert.Equal("money", result.Text("unit"));
        Close.To(3.154163, methods[1].Number("measures", "var"), 0, 5e-7);
        Assert.InRange(
            methods[2].Number("measures", "var"),
            methods[0].Number("intervals", "var", "low"),
            methods[0].Number("intervals", "var", "high")
        );
        Assert.Contains(result.Strings("notes"), note => note.Contains("needs a history"));

        string[] csv = Portopt.Run("positions", Call, "--format", "csv").Lines;
        Assert.Equal("method,var,es,expectile,var low,var high", csv[0]);
        Assert.StartsWith("analytic,2.87535", csv[3]);
        Assert.Contains(Portopt.Run("positions", Call).Lines, line =>
            line.Contains("Analytic") && line.Contains("2.88")
        );
    }

    [Fact]
    public void AHistoryAddsTwoMethodsAndAMeanThatDoesNotExistIsNull()
    {
        // Seven of 364 days are one week of the history, so nothing is scaled.
        const string Asset = "SYNUTL0 LN Equity";
        string book = Write(
            "book.json",
            $$"""
            {
              "version": 1, "horizonDays": 7, "daysPerYear": 364,
              "factors": [{ "name": "{{Asset}}" }],
              "positions": [{ "name": "Shares", "type": "stock", "factor": "{{Asset}}", "quantity": 10 }]
            }
            """
        );
        JsonElement result = Portopt.RunJson("positions", book, Prices);
        JsonElement[] methods = result.Items("methods");
        Assert.Equal(5, methods.Length);
        Assert.True(result.GetProperty("synthetic").GetBoolean());
        JsonElement perUnit = Portopt.RunJson($"measure {Prices} --assets {Asset} --risk es").Items("rows")[0];
        Close.To(result.Number("value") * perUnit.Number("measures", "es"), methods[1].Number("measures", "es"), 1e-12);
        Assert.Equal(JsonValueKind.Null, methods[4].GetProperty("measures").GetProperty("es").ValueKind);
        Assert.Contains(result.Strings("notes"), note => note.Contains("no mean"));
    }

    [Fact]
    public void TheHorizonFlagReplacesThatOfTheFile()
    {
        JsonElement result = Portopt.RunJson($"positions {Call} --method delta-normal --horizon-days 40");
        Close.To(2 * 3.154163, result.Items("methods")[0].Number("measures", "var"), 0, 1e-6);
    }

    [Fact]
    public void WhatCannotBeGivenIsRefused()
    {
        Portopt.Run("positions").Fails(2, "No file");
        Portopt.Run("positions", Collar, "--method", "analytic").Fails(3, "more than one factor");
        Portopt.Run("positions", Call, "--risk", "fh").Fails(2, "var, es and expectile");
        Portopt.Run($"positions {Call} --method analytic --seed 1").Fails(2, "--seed");
        Portopt.Run("positions", Call, "--periods-per-year", 252).Fails(2, "history");
        Portopt.Run("positions", Call, Prices).Fails(2, "field 'factors'", "'Stock'");
        Portopt.Run("positions", Prices).Fails(2, "line 1", "not JSON");
    }
}
