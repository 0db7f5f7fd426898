using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>What a diagnosis lets the model borrow, to find what is short. Each includes those before it.</summary>
internal enum Easing
{
    None,
    Fuel,
    Power,
    Water,
}

/// <summary>What the equations of one scenario share.</summary>
internal sealed record ScenarioFrame(LinearModel Model, ScenarioView View, int Index, Switchboard Switches, Units Units, Easing Easing)
{
    public RestorationCase Case => View.Case;

    /// <summary>By step: the binaries that say which junctions have pressure, and what the tanks and fittings do.</summary>
    public List<Unknown>[] WaterStates { get; } = [.. View.Case.Steps.Select(_ => new List<Unknown>())];

    public int StepCount => Case.Steps.Count;

    public bool ForcesWater => Case.Settings.ForceWater && Easing < Easing.Water;

    public Unknown Conducts(Switchable element, int step) => Switches[element].Conducts[Index][step];

    public string At(CaseElement element, int step) => Names.At(element, View, step);

    public T[] EachStep<T>(Func<int, T> make) => [.. Enumerable.Range(0, StepCount).Select(make)];

    /// <summary>One value for each element, with its index, in each step.</summary>
    public T[][] Each<TElement, T>(TElement[] elements, Func<TElement, int, int, T> make) =>
        [.. elements.Select((element, index) => EachStep(step => make(element, index, step)))];

    public Unknown AddWaterState(string name, int step)
    {
        Unknown state = Model.AddBinary(name);
        WaterStates[step].Add(state);
        return state;
    }

    /// <summary>A store's contents at the start and after each step, under the case's rule for storage.</summary>
    public Unknown[] AddLevels(Equipment store, double capacity, double initial)
    {
        StorageRule rule = Case.Settings.Storage;
        Unknown start = rule == StorageRule.Cyclic ? Model.AddContinuous($"start {At(store, 0)}", 0, capacity) : Model.AddContinuous($"start {At(store, 0)}", initial, initial);
        return [start, .. EachStep(step => step == StepCount - 1 && rule == StorageRule.Cyclic ? start
            : Model.AddContinuous($"stored {At(store, step)}", step == StepCount - 1 && rule == StorageRule.Refilled ? initial : 0, capacity))];
    }

    /// <summary>Equations 1 and 8: a node is supplied when its switch conducts and it has voltage or pressure.</summary>
    public Unknown AddSupplied(Switchable node, int step, Unknown available)
    {
        string at = At(node, step);
        Unknown supplied = Model.AddBinary($"supplied {at}"), conducts = Conducts(node, step);
        Model.Require($"connected {at}", supplied <= conducts);
        Model.Require($"available {at}", supplied <= available);
        Model.Require($"draws {at}", supplied >= conducts + available - 1);
        return supplied;
    }
}
