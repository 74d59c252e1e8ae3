namespace CableFit.Tests.Formats;

/// <summary>
/// A made-up file in another program's layout. It holds two markers in two rows: (1, 2) and (3, 4), then (5, 6) and one
/// that was not seen.
/// </summary>
/// <param name="Template">With {0} to {5} in the places of those six coordinates.</param>
/// <param name="Factor">How many of the file's units make one of ours.</param>
internal sealed record Export(string Template, double Factor = 1)
{
    // Its pixels are 10 cm each and turned a quarter turn about (0, 0). It steps through frames 4 and 6 only.
    private const string Project = """
        <?xml version="1.0" encoding="UTF-8"?>
        <object class="org.opensourcephysics.cabrillo.tracker.TrackerPanel">
        <property name="videoclip"><object><property name="startframe">4</property>
        <property name="stepsize">2</property><property name="stepcount">2</property></object></property>
        <property name="clipcontrol"><object><property name="delta_t">50.0</property></object></property>
        <property name="coords"><object><property name="framedata"><property name="[0]"><object>
        <property name="xorigin">100</property><property name="yorigin">200</property>
        <property name="angle">90</property><property name="xscale">0.1</property><property name="yscale">0.1</property>
        </object></property></property></object></property>
        <property name="length_unit">cm</property>
        <property name="tracks"><property name="item"><object class="org.opensourcephysics.cabrillo.tracker.PointMass">
        <property name="name">a</property><property name="framedata">
        <property name="[2]"><object><property name="x">0</property><property name="y">0</property></object></property>
        <property name="[4]"><object>
        <property name="x">{1}</property><property name="y">{0}</property></object></property>
        <property name="[5]"><object><property name="x">0</property><property name="y">0</property></object></property>
        <property name="[6]"><object>
        <property name="x">{5}</property><property name="y">{4}</property></object></property>
        <property name="[8]"><object><property name="x">0</property><property name="y">0</property></object></property>
        </property></object></property>
        <property name="item"><object class="org.opensourcephysics.cabrillo.tracker.PointMass">
        <property name="name">b</property><property name="framedata"><property name="[4]"><object>
        <property name="x">{3}</property><property name="y">{2}</property></object></property>
        </property></object></property></property></object>
        """;

    public static Dictionary<string, Export> All { get; } =
        new()
        {
            ["Tracker"] = new(
                "#multi:\n,mass a,,,mass b,,,\nt,x,y,v_{{x}},x,y,v_{{x}},\n"
                    + "0.0E0,{0},{1},,{2},{3},,\n1.0E-1,{4},{5},9,,,,\n"
            ),
            ["Tracker project"] = new(Project, -10) { Origin = new Point(200, 100) },
            ["Kinovea text"] = new(
                "#Kinovea Trajectory data export\n#T X Y\n\n"
                    + "# Label\n0.000 {0} {1} \n0.100 {4} {5} \n\n# Label\n0.000 {2} {3} \n"
            )
            {
                Decimals = ",00",
            },
            ["Kinovea CSV"] = new(
                "\"Time\";\"a/0/X\";\"a/0/Y\";\"b/0/X\";\"b/0/Y\"\n"
                    + "\"0\";\"{0}\";\"{1}\";\"{2}\";\"{3}\"\n\"0,1\";\"{4}\";\"{5}\";;\n"
            )
            {
                Decimals = ",0",
            },
            ["DeepLabCut"] = new(
                "scorer,s,s,s,s,s,s\nbodyparts,a,a,a,b,b,b\ncoords,x,y,likelihood,x,y,likelihood\n"
                    + "0,{0},{1},0.9,{2},{3},0.6\n1,{4},{5},1,7,8,0.59\n"
            ),
            ["DeepLabCut, several animals"] = new(
                "scorer,s,s,s,s,s,s\nindividuals,p,p,p,q,q,q\nbodyparts,a,a,a,a,a,a\n"
                    + "coords,x,y,likelihood,x,y,likelihood\n0,{0},{1},0.9,{2},{3},0.7\n1,{4},{5},1,,,\n"
            ),
            ["DLTdv"] = new(
                "pt1_cam1_X,pt1_cam1_Y,pt1_cam2_X,pt1_cam2_Y,pt2_cam1_X,pt2_cam1_Y,pt2_cam2_X,pt2_cam2_Y\n"
                    + "{0},{1},9,9,{2},{3},9,9\n{4},{5},9,9,NaN,NaN,9,9\n"
            ),
            ["Vicon"] = new(
                "Devices\n1000\n,,Plate\nFrame,Sub Frame,Fx\n,,N\n1,0,5\n\n"
                    + "Trajectories\n10\n,,S:a,,,S:b,,\nFrame,Sub Frame,X,Y,Z,X,Y,Z\n,,mm,mm,mm,mm,mm,mm\n"
                    + "1,0,{0},{1},0,{2},{3},0\n2,0,{4},{5},0,,,\n\nJoints\n10\n",
                1000
            ),
            ["Motive"] = new(
                "Format Version,1.23,Length Units,Centimeters\n\n"
                    + ",Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,"
                    + "Marker,Marker,Marker,Marker,Marker,Marker\n"
                    + ",Name,r,r,r,r,r,r,a,a,a,b,b,b\n,ID,1,1,1,1,1,1,2,2,2,3,3,3\n"
                    + ",,Rotation,Rotation,Rotation,Position,Position,Position,"
                    + "Position,Position,Position,Position,Position,Position\n"
                    + "Frame,Time (Seconds),X,Y,Z,X,Y,Z,X,Y,Z,X,Y,Z\n"
                    + "0,0,9,9,9,9,9,9,{0},{1},0,{2},{3},0\n1,0.1,9,9,9,9,9,9,{4},{5},0,,,\n",
                100
            ),
            ["TRC"] = new(
                "PathFileType\t4\t(X/Y/Z)\tswing.trc\n"
                    + "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\n10\t10\t2\t2\tmm\n"
                    + "Frame#\tTime\ta\t\t\tb\t\t\n\t\tX1\tY1\tZ1\tX2\tY2\tZ2\n\n"
                    + "1\t0.0\t{0}\t{1}\t0\t{2}\t{3}\t0\t\n2\t0.1\t{4}\t{5}\t0\t\t\t\t\n",
                1000
            ),
        };

    /// <summary>The x and y of each point, row by row.</summary>
    public static double[] Coordinates => [1, 2, 3, 4, 5, 6, double.NaN, double.NaN];

    /// <summary>What the file has for an x and a y of 0.</summary>
    public Point Origin { get; init; }

    public string Decimals { get; init; } = "";

    public string[] Cells =>
        Numbers.Generate(6, i => Invariant($"{Origin[i % 2] + Factor * Coordinates[i]}{Decimals}"));

    public string Text => With(Cells);

    public string With(string[] cells) => string.Format(CultureInfo.InvariantCulture, Template, [.. cells]);

    /// <summary>The coordinate that a number stands for in one of the six places.</summary>
    public double Meaning(int place, double number) => (number - Origin[place % 2]) / Factor;
}
