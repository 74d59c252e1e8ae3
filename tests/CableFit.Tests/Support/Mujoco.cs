using System.Runtime.InteropServices;
using System.Xml.Linq;

namespace CableFit.Tests.Support;

/// <summary>
/// An MJCF model in the real MuJoCo library. It uses only functions, so it does not depend on the layout of MuJoCo's
/// structs.
/// </summary>
internal sealed unsafe partial class Mujoco : IDisposable
{
    private const string Library = "mujoco";
    private const int BodyObject = 1;

    private readonly nint model,
        data;
    private readonly (int Body, double[] Position)[] sites;

    // MuJoCo would otherwise print its warnings and leave a log file behind.
    static Mujoco()
    {
        if (NativeLibrary.TryLoad(Library, typeof(Mujoco).Assembly, null, out nint library))
            *(delegate* unmanaged<byte*, void>*)NativeLibrary.GetExport(library, "mju_user_warning") = &Ignore;
        IsInstalled = library != 0;
    }

    /// <param name="mjcf">The model.</param>
    /// <param name="rowInterval">The time from one row to the next.</param>
    /// <param name="stepsPerRow">Null takes steps no longer than the file's own.</param>
    /// <param name="integrator">Null takes the file's own.</param>
    public Mujoco(string mjcf, double rowInterval, int? stepsPerRow = null, string? integrator = null)
    {
        XElement root = XElement.Parse(mjcf),
            option = root.Element("option")!;
        StepsPerRow = stepsPerRow ?? (int)Math.Ceiling(rowInterval / (double)option.Attribute("timestep")!);
        option.SetAttributeValue("timestep", rowInterval / StepsPerRow);
        option.SetAttributeValue("integrator", integrator ?? option.Attribute("integrator")!.Value);
        string path = Path.GetTempFileName();
        root.Save(path);
        byte* error = stackalloc byte[500];
        model = LoadXml(path, 0, error, 500);
        File.Delete(path);
        data = model != 0 ? MakeData(model) : throw new InvalidDataException(Marshal.PtrToStringUTF8((nint)error));
        sites =
        [
            .. root.Descendants("site")
                .Select(site =>
                    (
                        NameToId(model, BodyObject, site.Parent!.Attribute("name")!.Value),
                        Array.ConvertAll(site.Attribute("pos")!.Value.Split(' '), number =>
                            double.Parse(number, CultureInfo.InvariantCulture)
                        )
                    )
                ),
        ];
    }

    public static bool IsInstalled { get; }

    public static string Version => Marshal.PtrToStringUTF8(VersionString())!;

    public int StepsPerRow { get; }

    /// <summary>Where a body's origin is in the first keyframe of a file, which may include others.</summary>
    public static Point StartOf(string path, string body)
    {
        byte* error = stackalloc byte[500];
        nint model = LoadXml(path, 0, error, 500);
        nint data = model != 0 ? MakeData(model) : throw new InvalidDataException(Marshal.PtrToStringUTF8((nint)error));
        ResetToKeyframe(model, data, 0);
        Kinematics(model, data);
        Point place = Locate(data, NameToId(model, BodyObject, body), [0, 0, 0]);
        DeleteData(data);
        DeleteModel(model);
        return place;
    }

    /// <summary>The markers row after row, from the first keyframe, without end.</summary>
    public IEnumerable<Point[]> Rows()
    {
        ResetToKeyframe(model, data, 0);
        while (true)
        {
            Kinematics(model, data);
            yield return Array.ConvertAll(sites, site => Locate(data, site.Body, site.Position));
            for (int step = 0; step < StepsPerRow; step++)
                Step(model, data);
        }
    }

    public void Dispose()
    {
        DeleteData(data);
        DeleteModel(model);
    }

    [UnmanagedCallersOnly]
    private static void Ignore(byte* _) { }

    private static Point Locate(nint data, int body, double[] position)
    {
        var world = new double[3];
        LocalToGlobal(data, world, 0, position, 0, body, 0);
        return new Point(world[0], world[2], -world[1]);
    }

    [LibraryImport(Library, EntryPoint = "mj_loadXML", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint LoadXml(string path, nint files, byte* error, int errorSize);

    [LibraryImport(Library, EntryPoint = "mj_name2id", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int NameToId(nint model, int type, string name);

    [LibraryImport(Library, EntryPoint = "mj_local2Global")]
    private static partial void LocalToGlobal(
        nint data,
        [Out] double[] world,
        nint orientation,
        [In] double[] position,
        nint quaternion,
        int body,
        byte sameFrame
    );

    [LibraryImport(Library, EntryPoint = "mj_versionString")]
    private static partial nint VersionString();

    [LibraryImport(Library, EntryPoint = "mj_makeData")]
    private static partial nint MakeData(nint model);

    [LibraryImport(Library, EntryPoint = "mj_resetDataKeyframe")]
    private static partial void ResetToKeyframe(nint model, nint data, int key);

    [LibraryImport(Library, EntryPoint = "mj_step")]
    private static partial void Step(nint model, nint data);

    [LibraryImport(Library, EntryPoint = "mj_kinematics")]
    private static partial void Kinematics(nint model, nint data);

    [LibraryImport(Library, EntryPoint = "mj_deleteData")]
    private static partial void DeleteData(nint data);

    [LibraryImport(Library, EntryPoint = "mj_deleteModel")]
    private static partial void DeleteModel(nint model);
}
