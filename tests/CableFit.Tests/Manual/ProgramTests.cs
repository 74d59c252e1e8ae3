using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace CableFit.Tests.Manual;

/// <summary>
/// The manual's C# programs are compiled against the public types, and run. They need the working folder and the
/// console, so no other test runs beside them.
/// </summary>
[Collection(nameof(ProgramTests))]
[CollectionDefinition(nameof(ProgramTests), DisableParallelization = true)]
public class ProgramTests : Lab
{
    // Those of a new console project's that the examples need.
    private const string ImplicitUsings = "global using System; global using System.Linq;";

    public static TheoryData<string> Programs => [.. ManualPage.All.SelectMany(page => page.Snippets("csharp"))];

    [SkippableTheory]
    [MemberData(nameof(Programs))]
    public void AProgramRunsAndPrintsItsResult(string code)
    {
        Furnish();
        MethodInfo main = Compile(code).EntryPoint!;
        var (folder, console) = (Environment.CurrentDirectory, Console.Out);
        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        try
        {
            Environment.CurrentDirectory = At("");
            Console.SetOut(printed);
            main.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Environment.CurrentDirectory = folder;
            Console.SetOut(console);
        }
        Assert.Matches(@"\d", printed.ToString());
    }

    private static Assembly Compile(string code)
    {
        string[] libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        var compilation = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(ImplicitUsings), CSharpSyntaxTree.ParseText(code)],
            libraries.Select(library => MetadataReference.CreateFromFile(library))
        );
        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return Assembly.Load(image.ToArray());
    }
}
