using System.CommandLine;

namespace InfraSynth.Cli;

/// <summary>A command that writes a folder. It declares its flags, and its <see cref="Run"/> calls the library.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description)
        : base(name, description)
    {
        Add(Out);
        Add(Report);
        Add(NoScripts);
        Add(Encoding);
    }

    public Option<string> Out { get; } = new("--out") { Description = "The folder to write. Other files in it are kept.", HelpName = "DIR", Required = true };

    public Option<bool> Report { get; } = Flags.Switch("--report", "Also write report.html, with interactive maps, charts and tables.");

    public Option<bool> NoScripts { get; } = Flags.Switch("--no-scripts", "With --report, write a smaller page that has pictures and no scripts.");

    public Option<string?> Encoding { get; } = Flags.Text("--encoding", "NAME", "The encoding of input that is not Unicode, such as windows-1251. The default is windows-1252.");

    public abstract void Run(CommandRun run);

    protected void Takes(params IEnumerable<Symbol> flags)
    {
        foreach (Symbol flag in flags)
        {
            if (flag is Argument argument)
                Add(argument);
            else
                Add((Option)flag);
        }
    }
}
