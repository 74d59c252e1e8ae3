using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CableFit.Core.Estimation;
using CableFit.Core.Observation;
using CableFit.Formats.Experiments;
using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>Rigs other than the hanging cable, and the fields that describe them, in Chromium.</summary>
public class RigJourneyTests : WorkbenchTest
{
    private ILocator Verdict => Page.Locator("#verdict");

    private Experiment InFile => new ExperimentReader(Settings.Load(At("lab/swing.toml")), Purpose.Fit).Read();

    [Fact]
    public async Task AFilmedSpanIsRecognisedAndFitted()
    {
        var scene = new Scene
        {
            Model = Rigs.Cable(10, RootType.Pinned, 2, 0.15, 0, 0.03, 0.002, markers: 10).Span(FarEnd.Pinned, 1.8, 0.1),
            Start = new(StartShape.Plucked) { Pluck = new Pluck(0.53, default), PluckedBy = new Point(-0.05, -0.05) },
            View = new View(new Point(46, 100), 300, 0.02, true),
        };
        await Open();
        await Drop("#drop", scene.Film(At("span.mp4")));
        await Step("Cable");
        await Fill(("Length", "2 meters"), ("Cable mass", "0.15"));
        await Expect(Page.Locator("#span-doubt")).ToBeVisibleAsync();
        await Look("7-span-doubt");
        await Button("Fit it as a span").ClickAsync();
        await Expect(Chooser("Far end")).ToHaveValueAsync("pinned");
        await Expect(Field("Tip mass")).ToBeHiddenAsync();
        await Expect(Page.Locator("#found")).ToHaveTextAsync("10 red markers found.");
        await Look("7-span");
        await Fit();
        await Expect(Verdict).ToHaveClassAsync("note good");
        Check.Near(0.03, await Shown("cable.bending_stiffness"), 0.05);
        Check.Near(0.002, await Shown("cable.bending_damping"), 0.05);
        await Look("7-span-fit");
    }

    [Fact]
    public async Task EachRigGivesAWholeExperimentAndGoingBackLosesNothing()
    {
        Write("lab/swing.csv", Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(1)));
        await Open();
        await Button("swing.csv").ClickAsync();
        await Step("Cable");
        await Fill(("Length", "2.585"), ("Cable mass", "0.1409"), ("Tip mass", "1.381"), ("Load offset", "3 cm"));
        await Unfold("Rig:");
        await Look("7-rigs");
        Experiment hanging = await Whole();

        Experiment sideways = await Pick("Clamped sideways");
        Assert.Equal(
            (RootType.Clamped, Math.PI / 2),
            (sideways.Model.Root, Math.Abs(sideways.Model.Value(Parameter.RootAngle)))
        );
        Assert.True(await Pick("Span") is { Model: { Ends.IsHeld: true, Root: RootType.Joint } });
        Assert.False(InFile.Model.Has(Parameter.TipMass));
        Assert.True((await Pick("Driven end", ("Marker places", "0, 1, 2.585"))).Model.FollowsRoot);
        Experiment hub = await Pick("Hub", ("Rotor inertia", "0.4"), ("Torque on the root", "[[0, 12], [0.2, 0]]"));
        Assert.Equal([0, 0.2], hub.Model.Ends.Torque.Times);
        Assert.Equal(
            (RootType.Hub, 0, 1.381),
            (hub.Model.Root, hub.Model.Value(Parameter.Gravity, 1), hub.Model.Value(Parameter.TipMass))
        );
        Experiment pendulum = await Pick("Pendulum of unknown length");
        Assert.Equal([Parameter.Length, Parameter.RootDamping], pendulum.Fit.Free);
        Assert.Equal((1, false), (pendulum.Model.LinkCount, pendulum.Model.Has(Parameter.Length)));

        await Button("Linked rods").ClickAsync();
        await Button("Add a rod").ClickAsync();
        for (int rod = 2; rod >= 0; rod--)
        {
            await Field("Rod length").Nth(rod).FillAsync(Invariant($"0.{rod + 1}"));
            await Field("Rod mass").Nth(rod).FillAsync("50 g");
        }
        await Button("Remove the last").ClickAsync();
        await Expect(Field("Rod length")).ToHaveCountAsync(2);
        await Button("A marker is on each rod's end").ClickAsync();
        await Saved("lab/swing.toml", "at = [0.1, 0.3]");
        Assert.Equal([0.1, 0.2], (await Whole()).Model.RigidLinks!.Select(link => link.Length));
        await Look("7-rods");

        // With the rods and a mechanism's parts, every key has a field. The cable's two masses share one.
        Task<string[]> Fields() =>
            Page.EvaluateAsync<string[]>(
                "[...document.querySelectorAll('.field[data-key]')].map((one) => one.dataset.key)"
            );
        string[] fields = await Fields();
        await Button("Mechanism").ClickAsync();
        await Button("Add a spring").ClickAsync();
        await Expect(Field("Spring between")).ToBeVisibleAsync();
        fields = [.. fields, .. await Fields()];
        JsonArray keys = JsonNode.Parse((await Ask("GET", "api/keys")).Text)!.AsArray();
        Assert.Equal(Keys.WithDerived.Select(key => key.Name), keys.Select(key => (string)key!["key"]!));
        Assert.Equal([Keys.CableMass.Name], Keys.WithDerived.Select(key => key.Name).Except(fields));

        Experiment again = await Pick("Hanging");
        Assert.Equal(hanging.Model.Values.ToDictionary(), again.Model.Values.ToDictionary());
        Assert.True(again is { Model.RigidLinks: null, Fit.ChoosesRoot: true });
        await Button("Hub").ClickAsync();
        await Expect(Field("Torque on the root")).ToHaveValueAsync("[[0, 12], [0.2, 0]]");
    }

    [Fact]
    public async Task AMechanismIsTypedInAndFitted()
    {
        // A bar whose small swings are x = A exp(-c t / 2 J) cos(w t), with J = I + m l^2 and w^2 = m g l / J.
        const double Damping = 0.01;
        const double Inertia = 0.02 + 2 * 0.3 * 0.3;
        double decay = Damping / (2 * Inertia);
        double frequency = Math.Sqrt(2 * 9.81 * 0.3 / Inertia - decay * decay);
        string Row(double time)
        {
            double angle = 0.02 * Math.Exp(-decay * time) * Math.Cos(frequency * time);
            return Invariant($"{time},{0.5 * Math.Sin(angle)},{-0.5 * Math.Cos(angle)}");
        }
        File.WriteAllLines(At("lab/swing.csv"), ["t,x1,y1", .. Rigs.Times(6).Select(Row)]);
        await Open();
        await Button("swing.csv").ClickAsync();
        await Step("Cable");
        await Fill(("Length", "0.5"));
        await Unfold("Rig:");
        await Button("Mechanism").ClickAsync();
        await Expect(Page.Locator("#problem")).ToHaveTextAsync("“Body name” of body 1 is still needed.");
        await Expect(Field("Length")).ToBeHiddenAsync();
        await Fill(("Body name", "rod"), ("Body mass", "2"), ("Body centre", "0, -0.3"), ("Body inertia", "0.02"));
        await Chooser("Joint type").SelectOptionAsync("revolute");
        await Fill(("Joined bodies", "ground, rad"));
        await Expect(Page.GetByText("Did you mean \"rod\"?")).ToBeVisibleAsync();
        await Fill(("Joined bodies", "ground, rod"), ("Joint place", "0, 0"), ("Joint axis", "0, 0, 1"));
        await Fill(("Point on", "rod"), ("Point place", "0, -50 cm"));
        Assert.True((await Whole()).IsOfMechanism);

        // The others name the body, and are wrong until they follow.
        await Fill(("Body name", "bar"), ("Joined bodies", "ground, bar"), ("Point on", "bar"));
        await Whole();
        await Expect(Page.Locator("#problem")).ToBeHiddenAsync();
        await Look("7-mechanism");
        await Fit();
        await Expect(Verdict).ToHaveClassAsync("note good");
        Check.Near(Damping, await Shown("joint[1].damping"), 0.01);
        await Expect(Button("Reduce this model")).ToBeHiddenAsync();
        await Expect(Page.Locator("#replay-error")).ToHaveTextAsync(new Regex("^Mean error .*e-. mm"));
        await Look("7-mechanism-fit");
    }

    [Fact]
    public async Task AKeyWithNoPlaceOfItsOwnIsFoundAndSet()
    {
        Write("lab/swing.csv", Rigs.Rope.From(Rigs.RopeStart).Exact(Rigs.Times(1)));
        await Open();
        await Button("swing.csv").ClickAsync();
        await Step("Cable");
        await Unfold("All settings");
        await Page.GetByRole(AriaRole.Searchbox).FillAsync("drag");
        await Look("7-search");
        await Link("Drag lies within").ClickAsync();
        await Expect(Field("Drag lies within")).ToBeFocusedAsync();
        await Page.Keyboard.TypeAsync("0, 0.5");
        await Saved("lab/swing.toml", "bounds.cable.drag = [0, 0.5]");
        await Look("7-all-settings");

        // This one is in another step, and has no effect on a tracks file.
        await Page.GetByRole(AriaRole.Searchbox).FillAsync("slow motion");
        await Link("True frame rate").ClickAsync();
        await Expect(Field("True frame rate")).ToBeFocusedAsync();
    }

    private async Task<Experiment> Pick(string rig, params (string Label, string Text)[] fields)
    {
        await Button(rig).ClickAsync();
        await Expect(Button(rig)).ToHaveAttributeAsync("aria-pressed", "true");
        await Expect(Page.Locator("#rig-problem")).ToBeHiddenAsync();
        await Fill(fields);
        Experiment picked = await Whole();
        await Look($"7-rig-{rig.Split(' ')[0]}");
        return picked;
    }

    // Once all that was typed is saved.
    private async Task<Experiment> Whole()
    {
        await Page.EvaluateAsync(
            "async () => { document.activeElement.blur(); await (await import('./bench.js')).bench.reread(); }"
        );
        return InFile;
    }
}
