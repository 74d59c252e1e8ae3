using Microsoft.Playwright;

namespace CableFit.Tests.Workbench;

/// <summary>Several cameras' clips of one swing, in Chromium.</summary>
public class CamerasJourneyTests : WorkbenchTest
{
    private static readonly FilmedSwing Swing = FilmedSwing
        .Random(seed: 21, push: 0, 65)
        .With(phone => phone with { Seconds = 4 });

    private ILocator OneSwing => Page.GetByRole(AriaRole.Checkbox, new() { Name = "These recordings are one swing" });

    [Fact]
    public async Task TwoDroppedClipsAreSaidToBeOneSwingAndFitted()
    {
        string[] clips = Swing.Film(At(""));
        await Open();
        await Drop("#drop", clips);
        await OneSwing.CheckAsync();
        await Saved("lab/phone1.toml", "swing = ");
        await Look("10-one-swing");
        await Step("Cable");
        await Fill(("Length", "1.2"), ("Cable mass", "0.15"), ("Tip mass", "0.3"));
        await Fit();
        await Expect(Page.Locator("#verdict")).ToHaveClassAsync("note good");
        Check.Near(0.0008, await Shown("cable.bending_damping"), 0.03);

        await Page.Locator("#which select").SelectOptionAsync("phone2.mp4");
        await Expect(Page.Locator("#replay-error")).ToContainTextAsync("Mean error 0.");
        await Expect(Page.Locator(".viewer path.model")).ToHaveCountAsync(1);
        await Look("10-second-camera");
        IPage report = await OpenReport();
        await Expect(report.Locator("figure.frame svg")).ToHaveCountAsync(2);
        await Look(report, "10-report");
    }

    [Fact]
    public async Task AListOfClipsIsShownOneByOne()
    {
        Swing.With(phone => phone with { Seconds = 1 }).Film(At("lab"));
        Write(
            "lab/both.toml",
            "[[recording]]\nfile = ['phone1.mp4', 'phone2.mp4']\ncalibration = ['', 'phone2.yml']\n"
        );
        await Open();
        await Link("both").ClickAsync();
        await Button("Show each clip by itself").ClickAsync();
        await Expect(OneSwing).ToBeCheckedAsync();
        await Page.Locator("#which select").SelectOptionAsync("phone2.mp4");
        await Unfold("Lens");
        await Expect(Chooser("Own lens file")).ToHaveValueAsync("phone2.yml");
        await Saved("lab/both.toml", "file = \"phone1.mp4\"", "file = \"phone2.mp4\"");
    }
}
