using CableFit.Core.Uncertainty;

namespace CableFit;

/// <summary>One identified number, with its 95% interval.</summary>
public sealed class FittedParameter
{
    private readonly FittedValue value;

    internal FittedParameter(FittedValue value) => this.value = value;

    /// <summary>Its key, followed by its place from 1 in brackets if the key has several values.</summary>
    public string Name => value.Name;

    /// <summary>The SI unit, such as "N m^2".</summary>
    public string Unit => value.Parameter.Unit;

    /// <summary>What the model uses. It says little about the cable unless <see cref="IsDetermined"/>.</summary>
    public double Value => value.Value;

    /// <summary>The lower end from tracking noise alone, which is the fit's bound if the data set none.</summary>
    public double Low => value.Low;

    /// <summary>Its upper end, which is also the fit's bound if the data set none.</summary>
    public double High => value.High;

    /// <summary>
    /// The lower end of the interval to quote, which also allows for the stated numbers and the model.
    /// </summary>
    public double TotalLow => value.TotalLow;

    /// <summary>Its upper end.</summary>
    public double TotalHigh => value.TotalHigh;

    /// <summary>Each source's share of the total interval, by its name in fit.json. The shares add up to 1.</summary>
    public IReadOnlyDictionary<string, double> Budget =>
        value.Budget.ToDictionary(part => part.Source.Name, value.ShareOf);

    /// <summary>
    /// False if the total interval reaches a bound or, for a positive quantity, spans more than a factor of three.
    /// </summary>
    public bool IsDetermined => value.IsDetermined;

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Name}: {(IsDetermined ? ValueWords.WithUnit(value) : "not determined")} ({ValueWords.Range(value)})";
}
