using System.Text.Json;
using InfraSynth.Restoration;

namespace InfraSynth.IO;

/// <summary>The list that holds one type of element in a case file.</summary>
internal interface IElementLayout
{
    string Name { get; }

    bool Holds(CaseElement element);

    CaseElement ReadElement(JsonInput item);

    CaseElement ChangeElement(JsonInput item, CaseElement element);

    void WriteElement(Utf8JsonWriter json, CaseElement element);
}

/// <summary>How one kind of value is read and written.</summary>
internal sealed record JsonKind<TValue>(Func<JsonInput, TValue> Read, Action<Utf8JsonWriter, TValue> Write);

/// <summary>The members of a record in JSON, stated once for reading and writing. Optional members are left out at their defaults.</summary>
/// <param name="name">The name of its list.</param>
/// <param name="blank">The record with its defaults.</param>
internal sealed class RecordLayout<T>(string name, T blank) : IElementLayout
    where T : class
{
    private readonly List<(string Key, bool IsRequired, Func<T, JsonInput, T> Read, Func<T, bool> IsDefault, Action<Utf8JsonWriter, T> Write)> members = [];
    private readonly HashSet<string> rare = [];

    public string Name => name;

    public RecordLayout<T> Needs<TValue>(string key, JsonKind<TValue> kind, Func<T, TValue> get, Func<T, TValue, T> with) => Add(key, isRequired: true, kind, get, with);

    public RecordLayout<T> May<TValue>(string key, JsonKind<TValue> kind, Func<T, TValue> get, Func<T, TValue, T> with) => Add(key, isRequired: false, kind, get, with);

    /// <summary>An optional member that is left out at its default even when the others are written.</summary>
    public RecordLayout<T> Rarely<TValue>(string key, JsonKind<TValue> kind, Func<T, TValue> get, Func<T, TValue, T> with)
    {
        rare.Add(key);
        return May(key, kind, get, with);
    }

    public T Read(JsonInput item) => Read(item, blank, isWhole: true);

    public void Write(Utf8JsonWriter json, T record, bool withDefaults = false)
    {
        json.WriteStartObject();
        foreach (var member in members.Where(member => (withDefaults && !rare.Contains(member.Key)) || member.IsRequired || !member.IsDefault(record)))
        {
            json.WritePropertyName(member.Key);
            member.Write(json, record);
        }

        json.WriteEndObject();
    }

    public bool Holds(CaseElement element) => element is T;

    public CaseElement ReadElement(JsonInput item) => (CaseElement)(object)Read(item);

    public CaseElement ChangeElement(JsonInput item, CaseElement element) => (CaseElement)(object)Read(item, (T)(object)element, isWhole: false);

    public void WriteElement(Utf8JsonWriter json, CaseElement element) => Write(json, (T)(object)element);

    private T Read(JsonInput item, T start, bool isWhole)
    {
        item.Only([.. members.Select(member => member.Key)]);
        return members.Aggregate(start, (record, member) => (member.IsRequired && isWhole ? item[member.Key] : item.Optional(member.Key)) is { } value ? member.Read(record, value) : record);
    }

    private RecordLayout<T> Add<TValue>(string key, bool isRequired, JsonKind<TValue> kind, Func<T, TValue> get, Func<T, TValue, T> with)
    {
        members.Add((key, isRequired, (record, value) => with(record, kind.Read(value)), record => Equals(get(record), get(blank)), (json, record) => kind.Write(json, get(record))));
        return this;
    }
}
