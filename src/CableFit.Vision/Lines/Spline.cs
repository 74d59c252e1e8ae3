using System.Runtime.CompilerServices;

namespace CableFit.Vision.Lines;

/// <summary>A measured place of a line, at about some distance along it.</summary>
internal readonly record struct Station(double Distance, Point Place, double Weight);

/// <summary>A cubic spline through noisy places, with a penalty on the change of its curvature.</summary>
internal sealed class Spline
{
    // In pixels: the usual third difference of a swinging cable's coefficients. With the noise, it sets the smoothing.
    private const double UsualThirdDifference = 0.4;

    // In pixels. Compression moves a line by this much over many stations alike, which no residual shows.
    private const double LeastNoise = 0.15;

    // In standard deviations: a station that is this far off counts half.
    private const double OutlierDeviations = 3;
    private const double DeviationsInMedian = 1.48;

    // It keeps the ends straight where no station holds them.
    private const double BendWeight = 1e-3;

    private static readonly double[] SecondDifference = [1, -2, 1],
        ThirdDifference = [1, -3, 3, -1];

    private readonly int pieces;
    private readonly double length;
    private readonly Point[] coefficients;
    private readonly double[] basis = new double[4];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Spline(IReadOnlyList<Station> stations, double[] weights, double length, double[] freedoms, double noise)
    {
        (this.length, pieces) = (length, freedoms.Length);
        var matrix = new BandedMatrix(pieces + 3, 4);
        var right = new Point[pieces + 3];
        for (int i = 0; i < stations.Count; i++)
        {
            int first = Basis(stations[i].Distance);
            matrix.AddSquare(first, basis, weights[i]);
            for (int k = 0; k < basis.Length; k++)
                right[first + k] += weights[i] * basis[k] * stations[i].Place;
        }
        for (int first = 0; first <= pieces; first++)
        {
            matrix.AddSquare(first, SecondDifference, BendWeight);
            if (first < pieces)
                matrix.AddSquare(first, ThirdDifference, Numbers.Square(noise / freedoms[first]));
        }
        matrix.Factor();
        coefficients = matrix.Solve(right);
    }

    /// <summary>For each cubic piece, the third difference to expect. A tight bend has a far larger one.</summary>
    public static double[] FreedomsAlong(Curve rough, int pieces)
    {
        double piece = rough.Length / pieces;
        double OfCircle(int knot) =>
            (rough.At((knot - 1) * piece) - 2 * rough.At(knot * piece) + rough.At((knot + 1) * piece)).LengthSquared
            / piece;
        double[] atKnots = [0, .. Enumerable.Range(1, pieces - 1).Select(OfCircle), 0];
        return Numbers.Generate(pieces, i => Math.Max(UsualThirdDifference, Math.Max(atKnots[i], atKnots[i + 1])));
    }

    /// <summary>Passes over the stations that lie far off the others.</summary>
    /// <param name="stations">At two distances or more.</param>
    /// <param name="length">The distance up to which it is wanted, from 0.</param>
    /// <param name="freedoms">From <see cref="FreedomsAlong"/>.</param>
    /// <param name="noise">A first guess at that of a station, in pixels.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Curve Through(IReadOnlyList<Station> stations, double length, double[] freedoms, double noise)
    {
        const int PointsInPiece = 5;
        double[] weights = [.. stations.Select(station => station.Weight)];
        var first = new Spline(stations, weights, length, freedoms, noise);
        double[] errors = [.. stations.Select(station => first.At(station.Distance).DistanceTo(station.Place))];
        noise = Math.Max(LeastNoise, DeviationsInMedian * errors.Median());
        for (int i = 0; i < weights.Length; i++)
            weights[i] /= 1 + Numbers.Square(errors[i] / (OutlierDeviations * noise));
        var second = new Spline(stations, weights, length, freedoms, noise);
        return new Curve(Array.ConvertAll(Numbers.Spaced(0, length, PointsInPiece * freedoms.Length + 1), second.At));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point At(double distance)
    {
        int first = Basis(distance);
        Point sum = default;
        for (int k = 0; k < basis.Length; k++)
            sum += basis[k] * coefficients[first + k];
        return sum;
    }

    // Works out the four B-splines that are not zero there, and gives the number of the first.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Basis(double distance)
    {
        double place = distance / length * pieces;
        int first = Math.Clamp((int)place, 0, pieces - 1);
        var (t, u) = (place - first, 1 - (place - first));
        (basis[0], basis[3]) = (u * u * u / 6, t * t * t / 6);
        (basis[1], basis[2]) = (2.0 / 3 - t * t + 3 * basis[3], 2.0 / 3 - u * u + 3 * basis[0]);
        return first;
    }
}
