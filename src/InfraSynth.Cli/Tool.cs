using System.CommandLine;
using System.Globalization;

namespace InfraSynth.Cli;

/// <summary>The infrasynth tool: its list of commands, and how each ending becomes an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] args, TextWriter output, TextWriter error, bool onTerminal, CancellationToken cancellation) =>
        Run(Commands(), args, new Terminal(output, error, onTerminal), cancellation);

    public static int Run(IEnumerable<ToolCommand> commands, string[] args, Terminal terminal, CancellationToken cancellation)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return (int)Dispatch(commands, args, terminal, cancellation);
        }
        catch (Exception thrown)
        {
            (ExitCode code, string message) = Explain(thrown);
            terminal.PrintError(message);
            return (int)code;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static ToolCommand[] Commands() =>
    [
        new GenerateCommand(),
        new FlowCommand(),
        new MeasureCommand(),
        new EnsembleCommand(),
        new CoupleCommand(),
        new SimulateCommand(),
        new StressCommand(),
        new RankCommand(),
        new RecoverCommand(),
        new MergeCommand(),
        new PowerFlowCommand(),
        new HydraulicsCommand(),
        new HardenCommand(),
        new WaterCommand(),
        new RestoreCommand(),
        new RepairCommand(),
        new UpgradeCommand(),
    ];

    private static ExitCode Dispatch(IEnumerable<ToolCommand> commands, string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var root = new Command("infrasynth", "Generates, measures and solves interdependent water, power and gas networks.")
        {
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
        };
        foreach (ToolCommand command in commands)
        {
            command.SetAction(parsed => (int)CommandRun.Execute(command, parsed, terminal, cancellation));
            root.Add(command);
        }

        ParseResult result = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (result.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            string help = result.CommandResult.Command == root ? "infrasynth" : $"infrasynth {result.CommandResult.Command.Name}";
            string cause = result.UnmatchedTokens.Count > 0 ? $"'{result.UnmatchedTokens[0]}' is not something that {help} takes." : result.Errors[0].Message;
            throw new InvalidInputException($"{cause} See '{help} --help'.");
        }

        return (ExitCode)result.Invoke(new InvocationConfiguration { Output = terminal.Output, EnableDefaultExceptionHandler = false });
    }

    private static (ExitCode Code, string Message) Explain(Exception thrown) => thrown switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        InvalidInputException or IOException or UnauthorizedAccessException or DllNotFoundException or PlatformNotSupportedException => (ExitCode.BadInput, thrown.Message),
        _ => (ExitCode.Fault, $"This is a fault in InfraSynth. Please report it with the command and its input.\n{thrown}"),
    };
}
