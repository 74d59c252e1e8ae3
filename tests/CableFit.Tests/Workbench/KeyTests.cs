using System.Text.RegularExpressions;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Editing;
using CableFit.Formats.Experiments;

namespace CableFit.Tests.Workbench;

/// <summary>What the page's fields are built from, and what they save.</summary>
public partial class KeyTests : Scratch
{
    [Fact]
    public void NoTwoKeysShareALabelAndEachHasItsHelp()
    {
        Assert.Equal(Keys.WithDerived.Select(key => key.Label).Distinct(), Keys.WithDerived.Select(key => key.Label));
        Assert.All(Keys.WithDerived, key => Assert.All([key.Label, key.Meaning, KeyGroups.Of(key)], Assert.NotEmpty));
        Assert.All(Keys.WithDerived, key => Assert.Equal(key.Kind == KeyKind.Choice, key.Choices.Length > 0));
    }

    [Fact]
    public void AFieldOffersEveryChoiceThatIsRead()
    {
        static void Offers<T>(Key key, params T[] except)
            where T : struct, Enum =>
            Assert.Equal(
                Enum.GetValues<T>().Except(except).Select(Quantity.Name).Order(),
                key.Choices.Select(choice => choice.Value).Order()
            );
        Offers<RootType>(Keys.RootType);
        Offers<FarEnd>(Keys.FarEndType);
        Offers<MarkerKind>(Keys.MarkersKind);
        Offers<StartShape>(Keys.StartShape);
        Offers<LensModel>(Keys.CameraLensModel);
        Offers<FitMethod>(Keys.FitMethod);
        Offers(Keys.FitObjective, Objective.Own);
    }

    [Fact]
    public void EveryChoiceIsSavedAndShownAsItWasChosen()
    {
        foreach (Key key in Keys.All.Except([Keys.MarkersKind]))
        {
            foreach (KeyChoice choice in key.Choices)
                Assert.Equal(choice.Value, Saved(key, choice.Value).Text);
        }
    }

    [Theory]
    [InlineData("root.torque", "[[0, 12], [0.2, -8]]", "torque = [[0, 12], [0.2, -8]]")]
    [InlineData("root.torque", "1,5", "torque = 1.5")]
    [InlineData("far_end.force", "0, -1", "force = [0, -1]")]
    [InlineData("far_end.at", "1,5; 0", "at = [1.5, 0]")]
    [InlineData("root.follow", "true", "follow = true")]
    [InlineData("recording.markers.at", "1, 2", "markers.at = [1, 2]")]
    [InlineData("recording.times", "2024", "times = \"2024\"")]
    [InlineData("link[1].mass", "50 g", "[[link]]\nmass = \"50 g\"")]
    public void WhatIsTypedIsWrittenAsItsKindAndCanBeTypedAgain(string name, string typed, string written)
    {
        string shown = Saved(name, typed).Text;
        string text = File.ReadAllText(At("a.toml"));
        Check.Mentions(text, written);
        Saved(name, shown);
        Assert.Equal(text, File.ReadAllText(At("a.toml")));
    }

    [Theory]
    [InlineData("recording[3].file")]
    [InlineData("recording[0].file")]
    [InlineData("cable[1].length")]
    [InlineData("link[99999999999].mass")]
    public void AnEntryThatCannotBeIsRefused(string name) => Assert.Throws<InputException>(() => Saved(name, "1"));

    [Fact]
    public void ACableIsHungFromAMechanismBeforeItsOwnNumbersAreGiven()
    {
        Write("a.toml", File.ReadAllText(Dataset("five-bar")) + "[[recording]]\nfile = 'a.csv'\n");
        ExperimentFile file = WorkFolder.Open(At("")).Experiment("a.toml");
        Assert.Empty(file.Change(0, new() { ["point[1].path"] = "[[0, 0.05, 0.3], [1, 0, 0.3]]" }));
        Assert.True(file.Overview().IsMechanism);
        Assert.Single(file.Change(0, new() { [Keys.RootPoint] = "2" }));
        Assert.Empty(file.Change(0, new() { [Keys.RootPoint] = "1" }));
        Assert.False(file.Overview().IsMechanism);
    }

    [Fact]
    public void ThePageNamesOnlyKeysThatExist()
    {
        string[] tables = [.. Keys.All.Select(key => key.Table)];
        string[] named =
        [
            .. Directory
                .GetFiles(Path.Combine(Checkout.Root, "src", "CableFit.Workbench", "Page"))
                .SelectMany(file => QuotedName().Matches(File.ReadAllText(file)))
                .Select(match => match.Groups[1].Value)
                .Where(name => tables.Contains(name.Split('.')[0]) && !name.EndsWith(".js", StringComparison.Ordinal)),
        ];
        Assert.Contains(Keys.CableLength.Name, named);
        Assert.All(named, Keys.RequireKnown);
    }

    [GeneratedRegex("\"([a-z_]+(?:\\.[a-z_]+)+)\"")]
    private static partial Regex QuotedName();

    private SettingText Saved(string name, string typed)
    {
        Write("a.toml", "[[recording]]\nfile = 'a.csv'\n");
        ExperimentFile file = WorkFolder.Open(At("")).Experiment("a.toml");
        Assert.Empty(file.Change(0, new() { [name] = typed }));
        return file.Overview().Settings.Single(setting => setting.Key == Settings.Split(name).Key);
    }
}
