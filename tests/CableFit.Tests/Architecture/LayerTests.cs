namespace CableFit.Tests.Architecture;

/// <summary>The diagrams in docs/architecture.md are the rule, and the compiled code is checked against them.</summary>
public class LayerTests
{
    private static readonly string[] FrontEnds = ["Cli", "Workbench"];

    private static IEnumerable<Use> AcrossProjects => Compiled.Uses.Where(use => use.From.Project != use.To.Project);

    private static IEnumerable<Use> WithinProjects => Compiled.Uses.Except(AcrossProjects);

    [Fact]
    public void NoDiagramHasACircle()
    {
        foreach (Diagram diagram in new[] { Diagram.OfProjects, Diagram.OfLayers })
            Assert.All(diagram.Arrows, arrow => Assert.DoesNotContain(arrow.From, diagram.Below(arrow.From)));
    }

    [Fact]
    public void AProjectUsesOnlyThoseBelowIt()
    {
        Diagram diagram = Diagram.OfProjects;
        Assert.All(AcrossProjects, use => Assert.Contains(use.To.Project, diagram.Below(use.From.Project)));
    }

    [Fact]
    public void ALayerUsesOnlyThoseBelowIt()
    {
        Diagram diagram = Diagram.OfLayers;
        Assert.All(WithinProjects, use => Assert.Contains(use.To.Layer, diagram.Below(use.From.Layer)));
    }

    [Fact]
    public void EveryArrowIsAUse()
    {
        var projects = AcrossProjects.Select(use => (use.From.Project, use.To.Project));
        Assert.Empty(Diagram.OfProjects.Arrows.Except(projects));
        Assert.Empty(Diagram.OfLayers.Arrows.Except(WithinProjects.Select(use => (use.From.Layer, use.To.Layer))));
    }

    [Fact]
    public void AFrontEndSkipsNoProjectButForWordsLimitsAndErrors()
    {
        Diagram diagram = Diagram.OfProjects;
        Use[] uses = [.. AcrossProjects.Where(use => FrontEnds.Contains(use.From.Project))];
        Assert.Equal(FrontEnds, uses.Select(use => use.From.Project).Distinct().Order(StringComparer.Ordinal));
        Assert.All(uses.Where(use => !diagram.Has(use.From.Project, use.To.Project)), use =>
            Assert.True(use.To.Layer is "Presentation" or "Core")
        );
    }
}
