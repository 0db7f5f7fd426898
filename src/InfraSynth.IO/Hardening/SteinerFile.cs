using System.Globalization;
using InfraSynth.Hardening;
using InfraSynth.Hardening.Model;

namespace InfraSynth.IO;

/// <summary>Reads Steiner tree problems in SteinLib's .stp format and PACE's .gr format.</summary>
public static class SteinerFile
{
    /// <summary>Reads a file. Edge i is pipe i, the terminals are the customers, and the root or the first terminal is the source.</summary>
    /// <exception cref="InvalidInputException">The file is cut short, has a bad line, or is of another kind of Steiner problem.</exception>
    public static HardeningProblem Read(string path)
    {
        var reader = new Reader();
        foreach ((int index, string line) in InputFile.ReadText(path).Split('\n').Index())
        {
            if (line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [_, ..] words)
                InputFile.At(string.Create(CultureInfo.InvariantCulture, $"{path}, line {index + 1}"), () => reader.Take(words));
        }

        return InputFile.At(path, reader.Finish);
    }

    /// <summary>Writes a plan's edges as from,to,cost.</summary>
    internal static void WriteEdges(HardeningPlan plan, string path) => CsvOutput.Write(path, "from,to,cost", plan.Pipes, (csv, pipe) => csv.Row(pipe.From, pipe.To, pipe.Cost));

    private sealed class Reader
    {
        private readonly List<HardeningPipe> pipes = [];
        private readonly List<string> terminals = [];
        private int? nodeCount, edgeCount, terminalCount;
        private string? section, root;

        public bool Take(string[] words)
        {
            switch (section, words[0].ToUpperInvariant())
            {
                case (_, "SECTION"):
                    section = string.Concat(words[1..]).ToUpperInvariant();
                    Require.That(section is not ("MAXIMUMDEGREES" or "NODEWEIGHTS" or "HOPCONSTRAINT" or "OBSTACLES" or "BUDGET"), $"Section {words[1]} belongs to another kind of Steiner problem. Give a plain one.");
                    break;
                case (_, "END"):
                    section = null;
                    break;
                case ("GRAPH", "NODES"):
                    Require.That(nodeCount is null, $"A second graph starts here. Give one problem in each file.");
                    nodeCount = Count(words);
                    break;
                case ("GRAPH", "EDGES"):
                    edgeCount = Count(words);
                    break;
                case ("GRAPH", "E"):
                    Require.That(words.Length == 4, $"An edge needs two nodes and a cost, as in 'E 1 2 10'.");
                    pipes.Add(new HardeningPipe(PipeSources.Numbered("", pipes.Count), Node(words[1]), Node(words[2]), Cost(words)));
                    break;
                case ("TERMINALS", "TERMINALS"):
                    terminalCount = Count(words);
                    break;
                case ("TERMINALS", "T") when words.Length == 2:
                    terminals.Add(Node(words[1]));
                    break;
                case ("TERMINALS", "ROOT") when words.Length == 2:
                    root = Node(words[1]);
                    break;
                case ("GRAPH" or "TERMINALS", _):
                    throw Require.Bad($"'{InputFile.Excerpt(string.Join(' ', words))}' is not a line of an undirected Steiner tree problem. Arcs, prizes and hop limits are not read.");
            }

            return true;
        }

        public HardeningProblem Finish()
        {
            Require.That(nodeCount is not null, $"It has no SECTION Graph with a Nodes line. Give a SteinLib .stp or a PACE .gr file.");
            Require.That((edgeCount ?? pipes.Count) == pipes.Count, $"It announces {edgeCount} edges and holds {pipes.Count}. It may be cut short; fetch it again.");
            Require.That((terminalCount ?? terminals.Count) == terminals.Count, $"It announces {terminalCount} terminals and holds {terminals.Count}. It may be cut short; fetch it again.");
            Require.That(terminals.Count > 0, $"It has no terminals. List them in SECTION Terminals.");
            Require.That(section is not ("GRAPH" or "TERMINALS"), $"Its last section has no END. It may be cut short; fetch it again.");
            string source = root ?? terminals[0];
            var network = new PipeNetwork(pipes, null, loneNodes: terminals.Append(source).Select(node => (node, (Spatial.PlanePoint?)null)));
            return HardeningProblem.For(network, [source]).WithCustomers(terminals);
        }

        private static int Count(string[] words) => words.Length == 2 && int.TryParse(words[1], NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            ? count
            : throw Require.Bad($"{words[0]} must be followed by one whole number.");

        private static double Cost(string[] words) => NumberText.Unambiguous(words[3]) is { } plain and >= 0 ? plain
            : !words[3].Contains(',', StringComparison.Ordinal) && NumberText.Parse(words[3], DecimalMarks.Point) is { } cost and >= 0 ? cost
            : throw Require.Bad($"The edge from {words[1]} to {words[2]} has a cost of {InputFile.Excerpt(words[3])}. It must be a number, 0 or more, with a decimal point.");

        private string Node(string word)
        {
            Require.That(nodeCount is not null, $"A node is named before the Nodes line. Move that line up.");
            return int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int node) && node >= 1 && node <= nodeCount
                ? node.ToString(CultureInfo.InvariantCulture)
                : throw Require.Bad($"Node '{InputFile.Excerpt(word)}' is not a whole number from 1 to {nodeCount}. Correct it.");
        }
    }
}
