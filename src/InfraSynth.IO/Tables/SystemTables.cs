using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The tables of a system.</summary>
internal static class SystemTables
{
    public static void Write(InfrastructureSystem system, TableSink files)
    {
        files.Table("nodes.csv", "id,network,role,x_m,y_m,lon,lat,elevation_m,population,capacity,unit", SystemParts.NodesOf(system), (csv, item) =>
        {
            (string network, Node node) = item;
            (double Longitude, double Latitude)? place = system.Projection?.ToGlobe(node.Position);
            csv.Row(node.Id, network, Words.Of(node.Role), node.Position.X, node.Position.Y, place?.Longitude, place?.Latitude, node.ElevationM, node.Population, node.Capacity, SystemParts.UnitOf(network));
        });
        files.Table("links.csv", "id,network,from,to,length_m,diameter_m,susceptance_w_rad,capacity,unit", SystemParts.LinksOf(system), (csv, item) =>
        {
            (string network, Link link) = item;
            csv.Row(link.Id, network, link.From, link.To, link.LengthM, link.DiameterM, link.SusceptanceWPerRad, link.Capacity, SystemParts.UnitOf(network));
        });
        files.Table("feeds.csv", "pipe,node,share", system.Interdependencies.Feeds, (csv, feed) => csv.Row(feed.Pipe, feed.Node, feed.Share));
    }
}
