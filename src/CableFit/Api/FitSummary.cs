using CableFit.Core.Assessment;
using CableFit.Formats;
using CableFit.Formats.Output;

namespace CableFit;

/// <summary>The numbers of a fit, as its fit.json holds them. Read <see cref="Trust"/> before the values.</summary>
public class FitSummary
{
    internal FitSummary(ResultSummary summary)
    {
        (Trust, Verdict, Links) = (summary.Trust, summary.Verdict, summary.Links);
        (MeanError, RmsError, MaxError) = summary.Error;
        Parameters = Array.ConvertAll(summary.Values, value => new FittedParameter(value));
        Material = Array.ConvertAll(summary.Material?.Values ?? [], value => new FittedParameter(value));
        Assumptions = summary.Assumptions;
        Warnings = Array.ConvertAll(summary.Warnings, warning => new CableWarning(warning.Code, warning.Message));
    }

    /// <summary>How far the result can be relied on.</summary>
    public Trust Trust { get; }

    /// <summary>The same in words.</summary>
    public string Verdict { get; }

    /// <summary>
    /// The identified values. A key with several, such as "joints.stiffness", has one entry for each.
    /// </summary>
    public IReadOnlyList<FittedParameter> Parameters { get; }

    /// <summary>
    /// The same values for the cable itself, from a fit with more links; none if the link count was given, or more
    /// links fit worse.
    /// </summary>
    public IReadOnlyList<FittedParameter> Material { get; }

    /// <summary>What the result rests on that no recording can check, in words.</summary>
    public string Assumptions { get; }

    /// <summary>What is wrong with the result, and what to do about it.</summary>
    public IReadOnlyList<CableWarning> Warnings { get; }

    /// <summary>The number of links in the fitted model.</summary>
    public int Links { get; }

    /// <summary>The mean distance between measured and fitted markers, in metres.</summary>
    public double MeanError { get; }

    /// <summary>The root mean square of those distances.</summary>
    public double RmsError { get; }

    /// <summary>The largest of them.</summary>
    public double MaxError { get; }

    /// <summary>Reads a result that this or any earlier version wrote.</summary>
    /// <param name="folder">The folder that holds fit.json.</param>
    public static FitSummary Load(string folder) =>
        new(StoredResult.Read(Path.Combine(folder, ResultNames.Fit)).Summary);

    /// <summary>One identified value.</summary>
    /// <param name="name">Its key, with its place counted from 1 if the key has several: "joints.stiffness[1]".</param>
    /// <exception cref="KeyNotFoundException">It was not among the free values.</exception>
    public FittedParameter Parameter(string name)
    {
        if (Parameters.FirstOrDefault(parameter => parameter.Name == name) is { } found)
            return found;
        string nearest = Spelling.Nearest(name, Parameters.Select(parameter => parameter.Name));
        throw new KeyNotFoundException($"{name} was not fitted. Did you mean {nearest}?");
    }

    /// <summary>The verdict, each value and each warning, a line each.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            (Material.Count > 0 ? Material : Parameters).Cast<object>().Prepend(Verdict).Concat(Warnings)
        );
}
