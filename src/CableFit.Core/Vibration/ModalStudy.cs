using Complex = System.Numerics.Complex;

namespace CableFit.Core.Vibration;

/// <summary>What a controller for an arm needs to know.</summary>
/// <param name="Whole">In the links' angles.</param>
/// <param name="Cut">In the lowest modes.</param>
/// <param name="Poles">Of the whole.</param>
/// <param name="HubZeros">From the torque to the hub's angle.</param>
/// <param name="TipZeros">To the tip.</param>
/// <param name="Bode">Of the whole.</param>
/// <param name="CutBode">Of the lowest modes, at the same frequencies.</param>
internal sealed record ArmResponse(
    StateSpace Whole,
    StateSpace Cut,
    Complex[] Poles,
    Complex[] HubZeros,
    Complex[] TipZeros,
    Response[] Bode,
    Response[] CutBode
);

/// <summary>All that cablefit modes finds.</summary>
/// <param name="Modes">Of the chain.</param>
/// <param name="Stuck">While the friction within the cable sticks; null if there is none.</param>
/// <param name="Exact">A continuous beam's frequencies in Hz, if the chain stands for one.</param>
/// <param name="Arm">Null unless the chain is an arm that a torque turns.</param>
internal sealed record ModalStudy(Modes Modes, Modes? Stuck, double[] Exact, ArmResponse? Arm)
{
    /// <summary>The rigid turn and three bending modes, which is what a controller for an arm usually takes.</summary>
    public const int UsualKept = 4;

    // As many as the terminal lists.
    private const int MostExact = 8;

    // The Bode plot has about a point to a pixel. It runs from well below the first resonance to just past the sixth.
    private const int BodePoints = 500,
        BodeModes = 6;
    private const double BodeBelow = 30,
        BodeAbove = 1.5;

    // The roots and the Bode plot of a finer chain come from this many of its modes, since their cost grows as the
    // cube.
    private const int MostWhole = 130;

    /// <param name="model">The cable.</param>
    /// <param name="clock">At which driven ends are taken as still.</param>
    /// <param name="kept">The modes of the cut model.</param>
    public static ModalStudy Of(CableModel model, double clock, int kept)
    {
        Modes modes = Modes.Of(model.ToRig().FrozenAt(clock));
        bool isArm =
            model is { Dimensions: 2, Ends.IsHeld: false }
            && (model.Root == RootType.Hub || !model.Ends.Torque.IsNone || modes.All[0].Frequency == 0);
        return new ModalStudy(
            modes,
            modes.Stuck(),
            ExactBeam.Frequencies(model, Math.Min(MostExact, modes.All.Length)),
            isArm ? ArmOf(modes, kept) : null
        );
    }

    private static ArmResponse ArmOf(Modes modes, int kept)
    {
        Plant whole = Plant.Of(modes);
        Plant near = modes.All.Length <= MostWhole ? whole : whole.Cut(modes, MostWhole);
        Plant cut = whole.Cut(modes, kept);
        double highest = Math.Max(
            whole.SlowRate,
            Math.Tau * modes.All.Take(Math.Max(kept + 1, BodeModes)).Last().Frequency
        );
        double[] rates = Array.ConvertAll(
            Numbers.Spaced(Math.Log(whole.SlowRate / BodeBelow), Math.Log(BodeAbove * highest), BodePoints),
            Math.Exp
        );
        return new ArmResponse(
            whole.ToStateSpace(),
            cut.ToStateSpace(),
            near.Poles,
            near.Zeros(near.Hub),
            near.Zeros(near.Tip),
            Numbers.GenerateInParallel(BodePoints, i => near.At(rates[i])),
            Array.ConvertAll(rates, (kept <= MostWhole ? cut : near).At)
        );
    }
}
