using System.Reflection;
using System.Text.RegularExpressions;
using CableFit.Core.Choice;
using CableFit.Core.Estimation;
using CableFit.Mechanisms.Parts;
using Mono.Cecil;

namespace CableFit.Tests.Architecture;

/// <summary>Core has data, and Presentation has the keys and the words for them.</summary>
public class WordingTests
{
    // Fewer are a unit, such as "N m^2 s".
    private const int WordsOfASentence = 4;

    [Fact]
    public void CoreAndMechanismsHaveNoSentences()
    {
        var texts = Compiled
            .Types.Where(type => Compiled.PlaceOf(type).Project is "Core" or "Mechanisms")
            .SelectMany(Compiled.MethodsOf)
            .SelectMany(Compiled.LiteralsOf);
        Assert.DoesNotContain(texts, text =>
            text.Split(' ').Count(word => word.Any(char.IsLetter)) >= WordsOfASentence
        );
    }

    [Fact]
    public void EachKeyIsWrittenOnce()
    {
        // An uncertainty's key is made from its number's.
        string[] names =
        [
            .. Keys.All.Except(Keys.Uncertainties).Select(key => key.Name).Where(name => name.Contains('.')),
        ];
        var written =
            from type in Compiled.Types
            from text in Compiled.MethodsOf(type).SelectMany(Compiled.LiteralsOf)
            from name in names
            where text.Contains(name, StringComparison.Ordinal) && Regex.IsMatch(text, $@"\b{Regex.Escape(name)}\b")
            select $"{name} in {type.Name}";
        string HomeOf(string name) => MechanismKeys.All.Any(key => key == name) ? nameof(MechanismKeys) : nameof(Keys);
        Assert.Equal(names.Select(name => $"{name} in {HomeOf(name)}").Order(), written.Order());
    }

    [Fact]
    public void EveryParameterHasOneKey() =>
        Assert.All(Parameter.All, parameter => Assert.Single(Keys.All, key => key.Parameter == parameter));

    [Theory]
    [InlineData(typeof(Refusal))]
    [InlineData(typeof(Finding))]
    [InlineData(typeof(Stage))]
    [InlineData(typeof(Change))]
    public void EveryKindOfDataHasItsWords(Type family)
    {
        Assembly[] assemblies =
        [
            typeof(Finding).Assembly,
            typeof(Mechanism).Assembly,
            typeof(Keys).Assembly,
            typeof(CableExperiment).Assembly,
        ];
        string[] kinds =
        [
            .. assemblies
                .SelectMany(assembly => assembly.GetTypes())
                .Where(type => type.IsSubclassOf(family) && !type.IsAbstract)
                .Select(type => type.FullName!),
        ];
        var matched = Compiled
            .Types.Where(type => Compiled.PlaceOf(type).Project == "Presentation")
            .SelectMany(Compiled.MethodsOf)
            .SelectMany(method => method.Body.Instructions.Select(step => step.Operand).OfType<TypeReference>())
            .Select(type => type.FullName.Replace('/', '+'));
        Assert.NotEmpty(kinds);
        Assert.Empty(kinds.Except(matched));
    }
}
