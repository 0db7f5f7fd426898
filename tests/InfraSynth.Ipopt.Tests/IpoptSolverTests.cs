using InfraSynth.Optimization;
using InfraSynth.Tests.Contracts;

namespace InfraSynth.Ipopt.Tests;

public class IpoptSolverTests : NonlinearSolverContract
{
    [Fact]
    public void A_missing_library_says_how_to_install_it()
    {
        string message = Assert.Throws<DllNotFoundException>(() => new IpoptSolver("/no/such/libipopt.so")).Message;

        Assert.Contains("/no/such/libipopt.so", message);
        Assert.Contains("apt-get install coinor-libipopt1v5", message);
    }

    [Fact]
    public void A_library_that_is_not_Ipopt_is_refused()
    {
        string other = OperatingSystem.IsWindows() ? "kernel32.dll" : OperatingSystem.IsMacOS() ? "libSystem.dylib" : "libm.so.6";

        Assert.Contains("is not Ipopt", Assert.Throws<DllNotFoundException>(() => new IpoptSolver(other)).Message);
    }

    [Fact]
    public void A_library_that_does_not_load_gives_the_loaders_reason()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Each system words it differently.");
        using var conda = new InfraSynth.Tests.TempFolder();
        string broken = conda.Write("lib/libipopt.so.3", new string('x', 200));

        Assert.Equal([broken], IpoptLibrary.InConda(conda.Root));
        Assert.Contains("invalid ELF header", Assert.Throws<DllNotFoundException>(() => new IpoptSolver(broken)).Message);
    }

    internal static IpoptSolver Installed()
    {
        Assert.SkipUnless(IpoptSolver.IsAvailable, "Ipopt is not installed.");
        return new IpoptSolver();
    }

    protected override INonlinearSolver CreateSolver() => Installed();
}
