using CableFit.Core.Uncertainty;

namespace CableFit.Reports.Charts;

/// <summary>The figures about a fit as a whole.</summary>
internal static class FitFigures
{
    public static Figure Convergence(FitResult result) =>
        new(
            "convergence",
            "Convergence. The search fits half a swing first and then doubles the window, which is why the error rises in steps.",
            () =>
            {
                var chart = new Chart("Iteration", "Typical error (mm)", logY: true).WholeNumbers();
                foreach (var (number, stage) in result.History.Select(step => step.Stage).Distinct().Index())
                {
                    chart.Line(
                        Enumerable.Range(1, result.History.Count).Select(i => (double)i),
                        result.History.Select(step => step.Stage == stage ? 1000 * step.Error : double.NaN),
                        Ink.Numbered(number),
                        stage,
                        dots: result.History.Count < 300 ? 4 : 0
                    );
                }
                return chart;
            }
        );

    public static Figure Profile(FittedValue value) =>
        new(
            $"profile-{value.Parameter.Key}{(value.Parameter.IsList ? Invariant($"-{value.Index + 1}") : "")}",
            $"Error profile along {value.Name}, with everything else fitted again at each point.",
            () =>
                new Chart(Label(value.Parameter), "Rise in error", logX: value.Parameter.IsLogarithmic)
                    .Line(
                        value.Profile.Select(point => point.Value),
                        value.Profile.Select(point => point.Rise),
                        Ink.Measured,
                        dots: 6
                    )
                    .Level(1, "edge of the 95% interval")
                    .FromZero(Math.Clamp(1.1 * value.Profile.Max(point => point.Rise), 1.5, 6))
        );

    public static Figure Map(ErrorMap map, CableModel model)
    {
        bool isFactor = map.Across.IsList || map.Up.IsList;
        double across = isFactor ? 1 : model.Value(map.Across),
            up = isFactor ? 1 : model.Value(map.Up);
        string AxisLabel(Parameter parameter) => isFactor ? $"{parameter.Label} ÷ fitted" : Label(parameter);
        return new(
            "error-map",
            "Mean error over stiffness and damping, with the start and the view as fitted. A long valley means a weakly determined value.",
            () =>
                new Chart(AxisLabel(map.Across), AxisLabel(map.Up), logX: true, logY: true)
                    .Map(
                        [.. map.Errors.Select(row => Array.ConvertAll(row, error => 1000 * error))],
                        across / ErrorMap.Span,
                        across * ErrorMap.Span,
                        up / ErrorMap.Span,
                        up * ErrorMap.Span,
                        "Mean error (mm)"
                    )
                    .Dots([across], [up], ScottPlot.Colors.White, size: 7)
        );
    }

    public static Figure PerJoint(FittedValue[] values) =>
        new(
            $"{values[0].Parameter.Key}",
            $"{values[0].Parameter.Label} along the cable, with the intervals of the values that are determined.",
            () =>
            {
                var chart = new Chart(
                    "Joint (1 is the root)",
                    Unit(values[0].Parameter.Unit),
                    logY: true
                ).WholeNumbers();
                foreach (FittedValue value in values.Where(value => value.IsDetermined))
                    chart.Line([value.Index + 1, value.Index + 1], [value.Low, value.High], Ink.Faint, width: 3);
                return chart.Line(
                    values.Select(value => value.Index + 1.0),
                    values.Select(value => value.Value),
                    Ink.Measured,
                    dots: 6
                );
            }
        );

    public static Figure ErrorByLinks(IReadOnlyList<ReductionStep> series) =>
        new("error-by-links", "Mean error against the number of links.", () =>
            new Chart("Links", "Mean error (mm)", logY: true)
                .WholeNumbers()
                .Line(
                    series.Select(step => (double)step.Links),
                    series.Select(step => 1000 * step.Error),
                    Ink.Measured,
                    "fitted release",
                    dots: 7
                )
                .Line(
                    series.Select(step => (double)step.Links),
                    series.Select(step => 1000 * step.CheckError),
                    Ink.Model,
                    "other release",
                    dots: 7
                )
        );

    private static string Label(Parameter parameter) => Titled(parameter.Label, parameter);
}
