using System.Diagnostics;
using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using InfraSynth.Geography;
using InfraSynth.IO;

namespace InfraSynth.Benchmarks;

/// <summary>A county cut from a made-up population raster of a billion cells, at WorldPop's 3 arc seconds, in tiles and in strips.</summary>
internal static class RasterSuite
{
    private const int Columns = 40_960, Rows = 24_576, TileSide = 512;
    private const double West = -105, North = 45, CellDegrees = 1.0 / 1200;

    public static IEnumerable<Figure> Run()
    {
        string folder = Directory.CreateTempSubdirectory("infrasynth").FullName;
        try
        {
            var county = Region.Box(-90.3, 35, -89.65, 35.4);
            foreach (bool tiled in new[] { true, false })
            {
                string path = Write(Path.Combine(folder, "people.tif"), tiled);
                double people = 0;
                (double seconds, double gigabytes) = GenerationSuite.Watch(() => people = RegionFile.ReadPopulation(path, county).Population);

                // The values are uniform from 0 to 4.
                double expected = 2 * (0.65 / CellDegrees) * (0.4 / CellDegrees);
                string work = $"{people:N0} people of a county from {(double)Columns * Rows / 1e9:F2} billion cells in {(tiled ? "tiles" : "strips")}, {new FileInfo(path).Length / 1e9:F1} GB";
                yield return new(work, $"{Figure.Time(seconds)}, {gigabytes:F2} GB", CutByGdal(path, folder), "10 s, 1 GB", seconds < 10 && gigabytes < 1 && Math.Abs(people / expected - 1) < 0.02);
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string CutByGdal(string path, string folder)
    {
        try
        {
            long start = Stopwatch.GetTimestamp();
            using var gdal = Process.Start("gdal_translate", ["-q", "-projwin", "-90.3", "35.4", "-89.65", "35", path, Path.Combine(folder, "cut.tif")]);
            gdal.WaitForExit();
            return gdal.ExitCode == 0 ? $"gdal_translate, the cut alone, {Figure.Time(Stopwatch.GetElapsedTime(start).TotalSeconds)}" : "gdal_translate failed";
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return "GDAL is not installed";
        }
    }

    /// <summary>Every block holds the same random values, so that it is compressed only once.</summary>
    private static string Write(string path, bool tiled)
    {
        var random = new Random(1);
        using var packed = new MemoryStream();
        using (var block = new BinaryWriter(new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true)))
        {
            for (int cell = 0; cell < (tiled ? TileSide * TileSide : Columns); cell++)
                block.Write(random.Next(17) / 4f);
        }

        using (var tiff = Tiff.Open(path, "w8"))
        {
            (TiffTag, object)[] layout = tiled ? [(TiffTag.TILEWIDTH, TileSide), (TiffTag.TILELENGTH, TileSide)] : [(TiffTag.ROWSPERSTRIP, 1)];
            (TiffTag, object)[] fields =
            [
                (TiffTag.IMAGEWIDTH, Columns), (TiffTag.IMAGELENGTH, Rows), (TiffTag.BITSPERSAMPLE, 32), (TiffTag.SAMPLESPERPIXEL, 1), (TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP),
                (TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE), (TiffTag.PHOTOMETRIC, Photometric.MINISBLACK), (TiffTag.PLANARCONFIG, PlanarConfig.CONTIG), .. layout,
            ];
            foreach ((TiffTag tag, object value) in fields)
                tiff.SetField(tag, value);
            for (int index = 0; index < (tiled ? tiff.NumberOfTiles() : Rows); index++)
                _ = tiled ? tiff.WriteRawTile(index, packed.GetBuffer(), (int)packed.Length) : tiff.WriteRawStrip(index, packed.GetBuffer(), (int)packed.Length);
        }

        File.WriteAllText(Path.ChangeExtension(path, ".tfw"), $"{CellDegrees}\n0\n0\n{-CellDegrees}\n{West + CellDegrees / 2}\n{North - CellDegrees / 2}\n");
        return path;
    }
}
