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
                var random = new Random(1);
                float[] block = [.. Enumerable.Range(0, tiled ? TileSide * TileSide : Columns).Select(_ => random.Next(17) / 4f)];
                string path = Write(Path.Combine(folder, "people.tif"), block, tiled);
                double people = 0;
                (double seconds, double gigabytes) = Timings.Watch(() => people = RegionFile.ReadPopulation(path, county).Population);

                // The county's edges lie on those of columns 17,640 and 18,420, and of rows 11,520 and 12,000.
                double expected = Enumerable.Range(11_520, 480).Sum(row => Enumerable.Range(17_640, 780)
                    .Sum(column => (double)block[tiled ? row % TileSide * TileSide + column % TileSide : column]));
                string work = $"{people:N0} people of a county from {(double)Columns * Rows / 1e9:F2} billion cells in {(tiled ? "tiles" : "strips")}, {new FileInfo(path).Length / 1e9:F1} GB";
                yield return new(work, $"{Figure.Time(seconds)}, {gigabytes:F2} GB", CutByGdal(path, folder), "10 s, 1 GB", seconds < 10 && gigabytes < 1 && Math.Abs(people / expected - 1) < 1e-4);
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
            (double seconds, int exitCode) = Timings.Once(() =>
            {
                using var gdal = Process.Start("gdal_translate", ["-q", "-projwin", "-90.3", "35.4", "-89.65", "35", path, Path.Combine(folder, "cut.tif")]);
                gdal.WaitForExit();
                return gdal.ExitCode;
            });
            return exitCode == 0 ? $"gdal_translate, the cut alone, {Figure.Time(seconds)}" : "gdal_translate failed";
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return "GDAL is not installed";
        }
    }

    /// <summary>Every block holds the same random values, so that it is compressed only once.</summary>
    private static string Write(string path, float[] block, bool tiled)
    {
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true)))
        {
            foreach (float value in block)
                writer.Write(value);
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
