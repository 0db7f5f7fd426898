using InfraSynth.Numerics;

namespace InfraSynth.Optimization;

/// <summary>The functions of a <see cref="NonlinearModel"/>, laid out for fast evaluation. Row −1 is the objective.</summary>
internal sealed class SumOfTerms : NonlinearFunctions
{
    private const int None = -1;
    private readonly double[] linearObjective, linearJacobian;
    private readonly int rowCount;
    private readonly PlacedTerm[] terms;
    private readonly TermUse[] objectiveUses, rowUses;

    public SumOfTerms(int variableCount, int rowCount, List<(Variable A, Variable B, TermFunction Function)> allTerms,
        List<(int Row, int Of, double Weight)> linearParts, List<(int Row, int Of, double Weight)> termParts)
    {
        this.rowCount = rowCount;
        Dictionary<(int, int), int> jacobian = [], hessian = [];
        int[] usedTerms = [.. termParts.Select(part => part.Of).Distinct()], placeOfTerm = new int[allTerms.Count];
        terms = new PlacedTerm[usedTerms.Length];
        foreach ((int place, int term) in usedTerms.Index())
        {
            (Variable a, Variable b, TermFunction function) = allTerms[term];
            placeOfTerm[term] = place;
            terms[place] = new PlacedTerm(a, b, function, HessianSlot(a, a), a == b ? None : HessianSlot(a, b), HessianSlot(b, b));
        }

        int[] linearSlots = [.. linearParts.Select(part => JacobianSlot(part.Row, part.Of))];
        TermUse[] uses = [.. termParts.Select(part => new TermUse(part.Row, placeOfTerm[part.Of], part.Weight,
            JacobianSlot(part.Row, allTerms[part.Of].A.Index), JacobianSlot(part.Row, allTerms[part.Of].B.Index)))];
        (objectiveUses, rowUses) = (Array.FindAll(uses, use => use.Row < 0), Array.FindAll(uses, use => use.Row >= 0));

        (linearObjective, linearJacobian) = (new double[variableCount], new double[jacobian.Count]);
        foreach (((int row, _, double weight), int slot) in linearParts.Zip(linearSlots))
            (row < 0 ? linearObjective : linearJacobian)[slot] += weight;
        (JacobianEntries, HessianEntries) = (InSlotOrder(jacobian), InSlotOrder(hessian));

        // The objective's slots are those of its dense gradient.
        int JacobianSlot(int row, int variable) => row < 0 ? variable : Slot(jacobian, (row, variable));
        int HessianSlot(Variable a, Variable b) => Slot(hessian, (Math.Max(a.Index, b.Index), Math.Min(a.Index, b.Index)));
    }

    public override (int Row, int Column)[] JacobianEntries { get; }

    public override (int Row, int Column)[] HessianEntries { get; }

    public override NonlinearEvaluator CreateEvaluator() => new Evaluator(this);

    private static int Slot(Dictionary<(int, int), int> slots, (int, int) entry) => slots.TryAdd(entry, slots.Count) ? slots.Count - 1 : slots[entry];

    private static (int, int)[] InSlotOrder(Dictionary<(int, int), int> slots)
    {
        var entries = new (int, int)[slots.Count];
        foreach (((int, int) entry, int slot) in slots)
            entries[slot] = entry;
        return entries;
    }

    /// <summary>A term, and where its second derivatives go in the Hessian.</summary>
    private readonly record struct PlacedTerm(Variable A, Variable B, TermFunction Function, int SlotAA, int SlotAB, int SlotBB);

    /// <summary>A term's part in a row, and where its first derivatives go.</summary>
    private readonly record struct TermUse(int Row, int Term, double Weight, int SlotA, int SlotB);

    private sealed class Evaluator(SumOfTerms model) : NonlinearEvaluator
    {
        private readonly double[] point = new double[model.linearObjective.Length], termWeights = new double[model.terms.Length];
        private readonly Jet[] jets = new Jet[model.terms.Length];

        public override void MoveTo(ReadOnlySpan<double> variables)
        {
            variables.CopyTo(point);
            for (int i = 0; i < jets.Length; i++)
            {
                ref readonly PlacedTerm term = ref model.terms[i];
                jets[i] = term.Function(
                    new Jet(term.A.Unit * point[term.A.Index], A: term.A.Unit), new Jet(term.B.Unit * point[term.B.Index], B: term.B.Unit));
            }
        }

        public override double Objective()
        {
            double sum = 0;
            for (int i = 0; i < point.Length; i++)
                sum += model.linearObjective[i] * point[i];
            foreach (ref readonly TermUse use in model.objectiveUses.AsSpan())
                sum += use.Weight * jets[use.Term].Value;
            return sum;
        }

        public override void Gradient(Span<double> values) => Differentiate(model.linearObjective, model.objectiveUses, values);

        public override void Constraints(Span<double> values)
        {
            values[..model.rowCount].Clear();
            (int Row, int Column)[] entries = model.JacobianEntries;
            for (int slot = 0; slot < entries.Length; slot++)
                values[entries[slot].Row] += model.linearJacobian[slot] * point[entries[slot].Column];
            foreach (ref readonly TermUse use in model.rowUses.AsSpan())
                values[use.Row] += use.Weight * jets[use.Term].Value;
        }

        public override void Jacobian(Span<double> values) => Differentiate(model.linearJacobian, model.rowUses, values);

        public override void Hessian(double objectiveWeight, ReadOnlySpan<double> multipliers, Span<double> values)
        {
            Array.Clear(termWeights);
            foreach (ref readonly TermUse use in model.objectiveUses.AsSpan())
                termWeights[use.Term] += use.Weight * objectiveWeight;
            foreach (ref readonly TermUse use in model.rowUses.AsSpan())
                termWeights[use.Term] += use.Weight * multipliers[use.Row];

            values[..model.HessianEntries.Length].Clear();
            for (int i = 0; i < jets.Length; i++)
            {
                ref readonly PlacedTerm term = ref model.terms[i];
                values[term.SlotAA] += termWeights[i] * jets[i].AA;
                values[term.SlotBB] += termWeights[i] * jets[i].BB;
                if (term.SlotAB != None)
                    values[term.SlotAB] += termWeights[i] * jets[i].AB;
            }
        }

        private void Differentiate(double[] linear, TermUse[] uses, Span<double> values)
        {
            linear.CopyTo(values);
            foreach (ref readonly TermUse use in uses.AsSpan())
            {
                values[use.SlotA] += use.Weight * jets[use.Term].A;
                values[use.SlotB] += use.Weight * jets[use.Term].B;
            }
        }
    }
}
