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

    // Its second track counts its ticks from its own beginning, as old versions do.
    private const string Annotations = """
        <?xml version="1.0" encoding="utf-8"?>
        <KinoveaVideoAnalysis><AverageTimeStampsPerFrame>512</AverageTimeStampsPerFrame>
        <CaptureFramerate>10</CaptureFramerate><TimeOrigin>1024</TimeOrigin>
        <Calibration><Unit Abbreviation="px">Pixels</Unit></Calibration><Tracks>
        <Track name="a"><TimePosition>1024</TimePosition><TrackPointList>
        <TrackPoint>{0};{1};1024</TrackPoint><TrackPoint>{4};{5};1536</TrackPoint></TrackPointList></Track>
        <Track name="a"><TimePosition>1024</TimePosition><TrackPointList>
        <TrackPoint>{2};{3};0</TrackPoint></TrackPointList></Track></Tracks></KinoveaVideoAnalysis>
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
            ["Qualisys"] = new(
                "NO_OF_FRAMES\t2\nNO_OF_MARKERS\t2\nFREQUENCY\t10\nDESCRIPTION\t--\nDATA_INCLUDED\t3D\n"
                    + "MARKER_NAMES\ttop knot\ttip\n{0}\t{1}\t0\t{2}\t{3}\t0\n{4}\t{5}\t0\t0.000\t0.000\t0.000\n",
                1000
            ),
            ["Qualisys, with every option"] = new(
                "NO_OF_FRAMES\t2\nFREQUENCY\t10\nDATA_INCLUDED\t3D\nEVENT\tgo\t1\t0.0\nMARKER_NAMES\ta\tb\n"
                    + "TRAJECTORY_TYPES\tMeasured\tMixed\n"
                    + "Frame\tTime\ta X\ta Y\ta Z\ta Type\tb X\tb Y\tb Z\tb Type\n"
                    + "1\t0.00000\t{0}\t{1}\t0\tMeasured\t{2}\t{3}\t0\tMeasured\n"
                    + "2\t0.10000\t{4}\t{5}\t0\tMeasured\tNULL\tNULL\tNULL\t-\n",
                1000
            ),
            ["TrackMate"] = new(
                "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME\n"
                    + "Label,Spot ID,Track ID,X,Y,Z,T,Frame\nLabel,Spot ID,Track ID,X,Y,Z,T,Frame\n"
                    + ",,,(pixel),(pixel),(pixel),(sec),\n"
                    + "ID7,7,1,{2},{3},0.0,0.0,0\nID5,5,0,{4},{5},0.0,1.0,1\nID9,9,,8,8,0.0,1.0,1\n"
                    + "ID6,6,0,{0},{1},0.0,0.0,0\n"
            ),
            ["ImageJ Manual Tracking"] = new(
                " ,Track n°,Slice n°,X,Y,Distance,Velocity,Pixel Value\n"
                    + "1,1,1,{0},{1},-1,-1,90\n2,1,2,{4},{5},3,4,90\n3,2,1,{2},{3},-1,-1,90\n"
            ),
            ["MTrackJ"] = new(
                "Nr,TID,PID,x [pixel],y [pixel],t [sec]\n1,1,1,{0},{1},0\n2,1,2,{4},{5},0.1\n3,2,1,{2},{3},0\n"
            ),
            ["SLEAP"] = new(
                "track,frame_idx,instance.score,v.x,v.y,v.score,a.x,a.y,a.score\n"
                    + ",0,0.9,{0},{1},0.3,{2},{3},1.1\n,1,0.9,{4},{5},0.9,,,\n"
            ),
            ["Logger Pro"] = new(
                "Video: Time (s),Video: X (m),Video: Y (m),Video: X Velocity (m/s),Video: X 2 (m),Video: Y 2 (m)\n"
                    + "0,{0},{1},9,{2},{3}\n0.1,{4},{5},9,,\n"
            ),
            ["Kinovea spreadsheet"] = new(
                "Positions,,,\nName,Time (s),X (cm),Y (cm)\nMarker,0,9,9\n\n"
                    + "Trajectory,,,\n,0,,\nTime (ms),X (cm),Y (cm),\n0,{0},{1},\n100,{4},{5},\n\n"
                    + "Trajectory,,,\n,0,,\nTime (ms),X (cm),Y (cm),\n0,{2},{3},\n",
                100
            ),
            ["Kinovea XML"] = new(
                XmlSpreadsheet(
                    "Track\nLabel :|a\nCoords (x,y:px; t:time)\nx|y|t\n{0}|{1}|0:00:00:00\n{4}|{5}|0:00:00:10\n"
                        + "Track\nLabel :|b\nCoords (x,y:px; t:time)\nx|y|t\n{2}|{3}|0:00:00:00"
                )
            ),
            ["Kinovea annotations"] = new(Annotations),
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

    private static string XmlSpreadsheet(string rows)
    {
        static string Row(string cells) =>
            $"<Row>{string.Concat(cells.Split('|').Select(cell => $"<Cell><Data>{cell}</Data></Cell>"))}</Row>\n";
        return "<?xml version=\"1.0\"?>\n<Workbook xmlns=\"urn:schemas-microsoft-com:office:spreadsheet\">"
            + $"<Worksheet><Table>{string.Concat(rows.Split('\n').Select(Row))}</Table></Worksheet></Workbook>";
    }
}
