using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>The [TAGS] section, whose lines are NODE or LINK, an id and a tag.</summary>
internal static class InpTags
{
    /// <summary>Like EPANET, passes over lines that are malformed or name nothing.</summary>
    public static void Read(InpDocument document, InpElements<WaterNode> nodes, InpElements<WaterLink> links)
    {
        foreach (InpLine line in document.Data("TAGS").Where(line => line.Count >= 3))
        {
            if (line.Is(0, "NODE") && nodes.Find(line[1]) is { } node)
                nodes[node.Id] = node with { Tag = line[2] };
            else if (line.Is(0, "LINK") && links.Find(line[1]) is { } link)
                links[link.Id] = link with { Tag = line[2] };
        }
    }

    /// <summary>The file's own lines that are still true, and then a line for each other tag.</summary>
    public static IEnumerable<string> Lines(WaterModel model, IEnumerable<string> kept)
    {
        OrderedDictionary<(string Kind, string Id), string> tags = [];
        foreach (WaterNode node in model.Nodes.Where(node => node.Tag is not null))
            tags[("NODE", node.Id)] = node.Tag!;
        foreach (WaterLink link in model.Links.Where(link => link.Tag is not null))
            tags[("LINK", link.Id)] = link.Tag!;

        HashSet<(string, string)> written = [];
        foreach (string text in kept)
        {
            var line = new InpLine("", 0, "TAGS", text.AsMemory());
            if (line.Count < 3)
            {
                yield return text;
                continue;
            }

            (string, string) element = (line.Is(0, "NODE") ? "NODE" : "LINK", line[1]);
            if (tags.GetValueOrDefault(element) == line[2] && written.Add(element))
                yield return text;
        }

        foreach (((string kind, string id), string tag) in tags.Where(pair => !written.Contains(pair.Key)))
        {
            Require.That(tag.Length > 0 && !tag.Any(letter => char.IsWhiteSpace(letter) || letter is ';' or '"'),
                $"EPANET cannot hold the tag '{tag}' of '{id}'. Give one word, with no semicolon or quote.");
            yield return $" {kind} {id} {tag}";
        }
    }
}
