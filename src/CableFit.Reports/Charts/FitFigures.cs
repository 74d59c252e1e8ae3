using CableFit.Core.Estimation;
using CableFit.Core.Results;
using CableFit.Core.Uncertainty;

namespace CableFit.Reports.Charts;

/// <summary>The figures about a fit as a whole.</summary>
internal static class FitFigures
{
    // More dots than this run together.
    private const int MostDots = 300;

    // A profile's axis ends a little above its points. It always shows the edge, at 1, and a steep wall is cut off.
    private const double Headroom = 1.1;
    private const double LowestTop = 1.5;
    private const double HighestTop = 6;

    public static Figure Convergence(IReadOnlyList<FitStep> history)
    {
        Chart Draw()
        {
            Chart chart = new Chart("Iteration", "Typical error (mm)", logY: true).WholeNumbers();
            double[] iterations = Numbers.Generate(history.Count, i => i + 1.0);
            foreach (var (number, stage) in history.Select(step => step.Stage).Distinct().Index())
            {
                IEnumerable<double> errors = history.Select(step =>
                    step.Stage == stage ? 1000 * step.Error : double.NaN
                );
                chart.Line(
                    iterations,
                    errors,
                    Ink.Numbered(number),
                    StageWords.Of(stage),
                    dots: history.Count < MostDots ? 4 : 0
                );
            }
            return chart;
        }
        return new(
            "convergence",
            "Convergence. The search fits half a swing first and then doubles the window, which is why the error "
                + "rises in steps.",
            Draw
        );
    }

    public static Figure Profile(FittedValue value)
    {
        Point[] points = Array.ConvertAll(value.Profile, point => new Point(point.Value, point.Rise));
        Chart Draw() =>
            new Chart(
                value.Parameter.IsPerEntry ? Titled(value.Label, value.Parameter) : Label(value.Parameter),
                "Rise in error",
                logX: value.Parameter.IsLogarithmic
            )
                .Line(points, Ink.Measured, dots: 6)
                .Level(1, "95%, for noise and stated numbers")
                .FromZero(Math.Clamp(Headroom * points.Max(point => point.Y), LowestTop, HighestTop));
        string place = value.Parameter.IsList ? Invariant($"-{value.Index + 1}") : "";
        return new(
            $"profile-{value.Parameter.Key}{place}",
            $"Error profile along {value.Name}, with everything else fitted again at each point.",
            Draw
        );
    }

    public static Figure Map(ErrorMap map, CableModel model)
    {
        bool isFactor = map.Across.IsList || map.Up.IsList;
        var (across, up) = isFactor ? (1, 1) : (model.Value(map.Across), model.Value(map.Up));
        string AxisLabel(Parameter parameter) => isFactor ? $"{parameter.Label} ÷ fitted" : Label(parameter);
        double[][] errors = [.. map.Errors.Select(row => Array.ConvertAll(row, error => 1000 * error))];
        const double Span = ErrorMap.Span;
        Chart Draw() =>
            new Chart(AxisLabel(map.Across), AxisLabel(map.Up), logX: true, logY: true)
                .Map(errors, across / Span, across * Span, up / Span, up * Span, "Mean error (mm)")
                .Dots([across], [up], ScottPlot.Colors.White, size: 7);
        return new(
            "error-map",
            "Mean error over stiffness and damping, with the start and the view as fitted. "
                + "A long valley means a weakly determined value.",
            Draw
        );
    }

    public static Figure PerJoint(FittedValue[] values)
    {
        Parameter parameter = values[0].Parameter;
        Chart Draw()
        {
            Chart chart = new Chart("Joint (1 is the root)", Unit(parameter.Unit), logY: true).WholeNumbers();
            foreach (FittedValue value in values.Where(value => value.IsDetermined))
                chart.Line([value.Index + 1, value.Index + 1], [value.TotalLow, value.TotalHigh], Ink.Faint, width: 3);
            return chart.Line(
                Array.ConvertAll(values, value => new Point(value.Index + 1, value.Value)),
                Ink.Measured,
                dots: 6
            );
        }
        return new(
            parameter.Key,
            $"{parameter.Label} along the cable, with the intervals of the values that are determined.",
            Draw
        );
    }

    public static Figure ErrorByLinks(IReadOnlyList<ReductionStep> series)
    {
        double[] links = [.. series.Select(step => step.Links)];
        Chart Draw() =>
            new Chart("Links", "Mean error (mm)", logY: true)
                .WholeNumbers()
                .Line(links, series.Select(step => 1000 * step.Error), Ink.Measured, "fitted release", dots: 7)
                .Line(links, series.Select(step => 1000 * step.CheckError), Ink.Model, "other release", dots: 7);
        return new("error-by-links", "Mean error against the number of links.", Draw);
    }

    private static string Label(Parameter parameter) => Titled(parameter.Label, parameter);
}
