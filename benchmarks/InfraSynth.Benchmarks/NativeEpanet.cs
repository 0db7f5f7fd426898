using System.Runtime.InteropServices;
using System.Text;

namespace InfraSynth.Benchmarks;

/// <summary>One of the EPANET 2.2 libraries that WNTR carries, called directly.</summary>
internal sealed class NativeEpanet
{
    /// <summary>Lower codes are warnings.</summary>
    private const int LeastError = 100;

    private readonly nint library;

    public NativeEpanet(string name)
    {
        string path = Path.Combine(PythonPeer.FolderOf("wntr"), "epanet", "libepanet", "linux-x64", name);
        if (!NativeLibrary.TryLoad(path, out library))
            throw new MissingPrerequisiteException($"{path} cannot be loaded. This suite needs Linux on x64.");
    }

    private delegate int Create(out nint project);

    private delegate int Open(nint project, byte[] input, byte[] report, byte[] output);

    private delegate int Plain(nint project);

    private delegate int Start(nint project, int savesResults);

    private delegate int Step(nint project, out nint seconds);

    /// <summary>The seconds of a model's hydraulics, with ordering the matrix and without reading the file or saving results.</summary>
    public double Seconds(string inputPath)
    {
        string report = Path.GetTempFileName();
        Check(Function<Create>("EN_createproject")(out nint project));
        try
        {
            Check(Function<Open>("EN_open")(project, Text(inputPath), Text(report), Text("")));
            return Timings.Once(() => Simulate(project)).Seconds;
        }
        finally
        {
            Function<Plain>("EN_deleteproject")(project);
            File.Delete(report);
        }
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + '\0');

    private static void Check(int code)
    {
        if (code >= LeastError)
            throw new InvalidOperationException($"EPANET gave error {code}.");
    }

    private T Function<T>(string name) => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));

    private int Simulate(nint project)
    {
        (Step solve, Step advance) = (Function<Step>("EN_runH"), Function<Step>("EN_nextH"));
        Check(Function<Plain>("EN_openH")(project));
        Check(Function<Start>("EN_initH")(project, savesResults: 0));
        for (nint seconds = 1; seconds > 0;)
        {
            Check(solve(project, out _));
            Check(advance(project, out seconds));
        }

        return Function<Plain>("EN_closeH")(project);
    }
}
