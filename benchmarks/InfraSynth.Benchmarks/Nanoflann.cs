using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using InfraSynth.Spatial;

namespace InfraSynth.Benchmarks;

/// <summary>A nanoflann tree, through benchmarks/nanoflann/driver.cpp. The points must be in a pinned array.</summary>
internal sealed class Nanoflann(PlanePoint[] points, int leafSize) : IDisposable
{
    private const string Remedy = "Install g++ and nanoflann (Debian: libnanoflann-dev).";
    private static readonly Lazy<(BuildTree Build, FreeTree Free, FindNearest Find)> Driver = new(Compile);
    private readonly nint tree = Driver.Value.Build(Address(points), points.Length, leafSize);

    private delegate nint BuildTree(nint xy, int count, int leafSize);

    private delegate void FreeTree(nint tree);

    private delegate long FindNearest(nint tree, nint xy, int count);

    public static void RequireDriver() => _ = Driver.Value;

    /// <summary>The sum of the indices of the points nearest to some pinned positions. The loop runs in native code.</summary>
    public long SumOfNearest(PlanePoint[] positions)
    {
        long sum = Driver.Value.Find(tree, Address(positions), positions.Length);
        GC.KeepAlive(points);
        return sum;
    }

    public void Dispose() => Driver.Value.Free(tree);

    private static nint Address(PlanePoint[] pinned) => Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0);

    private static (BuildTree, FreeTree, FindNearest) Compile()
    {
        string source = Prerequisites.InRepository("benchmarks", "nanoflann", "driver.cpp"), library = Path.Combine(AppContext.BaseDirectory, "nanoflann-driver.so");
        try
        {
            using Process compiler = Process.Start("g++", ["-O3", "-march=native", "-DNDEBUG", "-shared", "-fPIC", source, "-o", library]);
            compiler.WaitForExit();
            if (compiler.ExitCode != 0)
                throw new MissingPrerequisiteException($"The nanoflann driver did not compile. {Remedy}");
        }
        catch (Win32Exception)
        {
            throw new MissingPrerequisiteException($"There is no g++. {Remedy}");
        }

        nint handle = NativeLibrary.Load(library);
        return (Export<BuildTree>("build_tree"), Export<FreeTree>("free_tree"), Export<FindNearest>("find_nearest"));

        T Export<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(handle, name));
    }
}
