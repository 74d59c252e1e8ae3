using System.Xml.Linq;

namespace CableFit.Formats.Tables;

/// <summary>Kinovea's calibration by a line or by a grid, which turns pixels into the user's own coordinates.</summary>
/// <param name="numbersIn">Gives the numbers in an element, and refuses one that has not so many.</param>
internal sealed class KinoveaCalibration(Func<XElement?, int, double[]> numbersIn)
{
    public Func<Point, Point> ToWorld(XElement? calibration)
    {
        XElement? line = calibration?.Element("CalibrationLine");
        XElement? way = line ?? calibration?.Element("CalibrationPlane");
        Func<Point, Point> onPlane = line is null ? ByPlane(way) : ByLine(line);
        Point origin = Corner(way?.Element("Origin"));
        Point offset = way?.Element("Offset") is { } shift ? Corner(shift) : default;
        return pixel =>
        {
            Point fromOrigin = onPlane(pixel) - origin;
            return offset + new Point(fromOrigin.X, -fromOrigin.Y);
        };
    }

    private Point Corner(XElement? element)
    {
        double[] numbers = numbersIn(element, 2);
        return new Point(numbers[0], numbers[1]);
    }

    // Kinovea makes a square of the line, with the line as its lower or its left side, and measures from its top left.
    private Func<Point, Point> ByLine(XElement line)
    {
        double length = numbersIn(line.Element("Length"), 1)[0];
        var (a, b) = (Corner(line.Element("Segment")?.Element("A")), Corner(line.Element("Segment")?.Element("B")));
        Point along = b - a;
        Point right = line.Element("Axis")?.Value switch
        {
            "LineVertical" => new Point(-along.Y, along.X),
            "ImageAxes" => new Point(along.Length, 0),
            _ => along,
        };
        var up = new Point(right.Y, -right.X);
        return FromCorners([a + up, a + up + right, a + right, a], new Point(length, length));
    }

    private Func<Point, Point> ByPlane(XElement? plane) =>
        FromCorners(
            [.. "ABCD".Select(name => Corner(plane?.Element("Quadrilateral")?.Element(name.ToString())))],
            Corner(plane?.Element("Size"))
        );

    // The perspective map that takes four corners, clockwise from the top left, to those of a rectangle.
    private static Func<Point, Point> FromCorners(Point[] corners, Point size)
    {
        static double Area(Point a, Point b, Point c) => (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);
        var (topLeft, topRight, bottomRight, bottomLeft) = (corners[0], corners[1], corners[2], corners[3]);

        // A point's shares in three of the corners, each over the fourth corner's, are the same in every perspective.
        return point =>
        {
            double left = -Area(point, topRight, bottomLeft) / Area(bottomRight, topRight, bottomLeft);
            double across = Area(topLeft, point, bottomLeft) / Area(topLeft, bottomRight, bottomLeft);
            double down = Area(topLeft, topRight, point) / Area(topLeft, topRight, bottomRight);
            double whole = left + across + down;
            return new Point(size.X * across / whole, size.Y * down / whole);
        };
    }
}
