using InfraSynth.Networks;
using InfraSynth.Spatial;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class NetworkTablesTests : IDisposable
{
    private const string Nodes = "id,role,x_m,y_m\n1,supply,0,0\n2,transmission,3000,4000\n3,demand,3000,0\n", Edges = "from,to\n1,2\n2,3\n";
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Units_and_common_names_are_understood()
    {
        using var turkish = new CultureScope("tr-TR");

        Network network = Read("Node ID;TYPE;X (km);Y (km);Elevation (ft);Population\n1;Pumping Stations;0;0;100;\n2;Storage tank;3;4;;\n3;DELIVERY STATION;3;0;0,5;250\n",
            "Source,Target,Length (km),Diameter (in)\n1.0,2.0,,10\n2E+00,3.000e+00,4.5,\n");

        Assert.Equal([NodeRole.Supply, NodeRole.Transmission, NodeRole.Demand], network.Nodes.Select(node => node.Role));
        Assert.Equal((new PlanePoint(3000, 4000), 30.48, 250.0), (network["2"].Position, network["1"].ElevationM.Value, network["3"].Population.Value));
        Assert.Equal([(5000, 0.254), (4500, null)], network.Links.Select(link => (link.LengthM, link.DiameterM)));
    }

    [Fact]
    public void A_column_with_no_unit_is_passed_over_aloud()
    {
        List<string> notes = [];

        Network network = Read(Nodes, "from,to,length\n1,2,7\n", new TableOptions { OnNote = notes.Add });

        Assert.Equal(5000, network.Links[0].LengthM);
        Assert.Contains("'length' has no known unit", Assert.Single(notes));
    }

    [Fact]
    public void Engineering_data_that_a_network_cannot_hold_is_passed_over_aloud()
    {
        List<string> notes = [];

        Read(Nodes, "from,to,length_km,capacity_m3_s,Voltage (kV),pipe_diameter_mm,owner\n1,2,7,1,220,300,city\n", new TableOptions { OnNote = notes.Add });

        Assert.Contains("not read: Voltage (kV), pipe_diameter_mm.", Assert.Single(notes));
    }

    [Theory]
    [InlineData(Nodes, Edges + "\n2,9\n", "edges.csv", "row 5: unknown node '9'")]
    [InlineData(Nodes, Edges + "3,3\n", "edges.csv", "row 4: the edge starts and ends")]
    [InlineData(Nodes, "from,length_m\n1,2\n", "edges.csv", "row 1: the column 'to'")]
    [InlineData(Nodes, "from,to,length_m\n1,2,-4\n", "edges.csv", "row 2: the length is -4")]
    [InlineData(Nodes + "2,demand,1,1\n", Edges, "nodes.csv", "row 5: duplicate id '2', which is also in row 3")]
    [InlineData(Nodes + "4,valve,1,1\n", Edges, "nodes.csv", "row 5: the role is 'valve'")]
    [InlineData("id,x_m,y_m\n1,0,0\n", Edges, "nodes.csv", "row 1: the column 'role'")]
    [InlineData("id,role\n1,supply\n", Edges, "nodes.csv", "row 1: the column 'lon'")]
    public void A_faulty_table_is_refused_with_its_file_row_and_cause(string nodes, string edges, string file, string words) => Refusal.Of(() => Read(nodes, edges), temp[file], words);

    [Fact]
    public void No_damage_crashes_the_reader() =>
        Refusal.OrSuccessAfterAnyDamage(Nodes, temp["nodes.csv"], path => NetworkTables.Read(path, temp.Write("edges.csv", Edges), Sector.Gas));

    [Fact]
    public void A_folder_needs_both_tables_of_a_network()
    {
        Refusal.Of(() => NetworkTables.ReadFolder(temp.Root), temp.Root, "has no network");
        temp.Write("Gas Nodes.CSV", Nodes);
        Refusal.Of(() => NetworkTables.ReadFolder(temp.Root), temp.Root, "no table of edges");
        temp.Write("gas_links.csv", Edges);
        Assert.Equal(Sector.Gas, Assert.Single(NetworkTables.ReadFolder(temp.Root)).Sector);
    }

    [Fact]
    public void The_original_Shelby_workbooks_give_the_same_networks_as_the_clean_tables()
    {
        IReadOnlyList<Network> clean = NetworkTables.ReadFolder(ReferenceData.PathOf("shelby")), original = NetworkTables.ReadFolder(ReferenceData.PathOf("shelby", "original"));

        Assert.Equal([(49, 70), (60, 75), (16, 18)], original.Select(network => (network.Nodes.Count, network.Links.Count)));
        foreach ((Network expected, Network read) in clean.Zip(original))
        {
            Assert.Equal(expected.Nodes.Select(node => node.Role), read.Nodes.Select(node => node.Role));
            Assert.Equal(expected.Ends, read.Ends);
            Assert.All(expected.Nodes.Zip(read.Nodes), pair => Assert.InRange(pair.First.Position.DistanceTo(pair.Second.Position), 0, 0.01));
        }
    }

    private Network Read(string nodes, string edges, TableOptions options = null) =>
        NetworkTables.Read(temp.Write("nodes.csv", nodes), temp.Write("edges.csv", edges), Sector.Water, options);
}
