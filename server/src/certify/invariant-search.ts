// Looks for a certificate: a search without reductions that meets each of the checker's obligations with a widened
// zone, and then proves the goal in that zone too. So the zones are closed under plain successors and plain inclusion.
//
// Greatest fixpoints are searched breadth-first. Least ones are searched depth-first, and ranked in the order in which
// they finish. Only a finished zone may cover another there, since one that is still open would close a cycle.
import type { Certificate, Subject } from '../certificate-checker/certificate.js';
import type { Goal, Term } from '../certificate-checker/claim.js';
import type { Control } from '../certificate-checker/expressions.js';
import type { Obligations } from '../certificate-checker/obligations.js';
import { Refusal } from '../certificate-checker/refusal.js';
import type { Zone, Zones } from '../certificate-checker/zones.js';
import { breadthLevel, Frontier } from '../checker/space/frontier.js';
import { IntList } from '../model/int-list.js';
import type { Query } from '../query/terms.js';
import { VectorTable } from '../system/vector-table.js';
import { ZoneIndex } from '../zones/zone-index.js';
import { assemble, type FoundEntry } from './assemble.js';
import type { Candidates } from './hull-candidates.js';
import { KernelZones } from './kernel-zones.js';
import { Widening, type Abstraction } from './widening.js';

/** The words that each node has in `nodes`. `Zone` is 0 once a later node has replaced it. */
const enum Field {
    State,
    Zone,
    /** For a least fixpoint its rank, and for a greatest one 1, once it is expanded. */
    Done,
    Count
}

/** A step of the depth-first search: to meet an obligation, to expand a widened zone, or to rank a finished node. */
type Task =
    | { readonly kind: 'meet' | 'expand'; readonly goal: Goal; readonly control: Control; readonly zone: Zone }
    | { readonly kind: 'finish'; readonly node: number };

export class InvariantSearch {
    private readonly zones: KernelZones;
    private readonly widening: Widening;
    private readonly states: VectorTable;
    private readonly vector: Int32Array;
    private readonly nodes = new IntList();
    private readonly index: ZoneIndex;
    private readonly frontier = new Frontier('breadth');
    private readonly tasks: Task[] = [];
    /** By state, the zones that the depth-first search has entered and not finished. */
    private readonly open = new Map<number, number[]>();
    private readonly delaysAtOnce: readonly boolean[];
    private hasStarted = false;
    private finished = 0;
    /** Whether the newest node covers one that has been expanded. */
    private supersedes = false;

    constructor(
        private readonly obligations: Obligations,
        query: Query,
        abstraction: Abstraction,
        private readonly candidates?: Candidates
    ) {
        const { claim, algebra, model } = obligations;
        this.zones = new KernelZones(claim.dimension);
        this.widening = new Widening(query, abstraction, algebra, this.zones);
        this.vector = new Int32Array(model.controls.length + 1);
        this.states = new VectorTable(this.vector.length);
        this.index = new ZoneIndex(this.zones.pool, node => this.evict(node));
        this.delaysAtOnce = claim.goals.map(goal => outlastsDelays(goal.body, goal));
    }

    get dimension(): number {
        return this.obligations.claim.dimension;
    }

    get size(): number {
        return this.index.size;
    }

    get bytes(): number {
        return this.zones.pool.bytes;
    }

    /** How many zones a state has had, on average. */
    get crowding(): number {
        return this.index.crowding;
    }

    /**
     * Goes on until it has the certificate, or has made more than `budget` nodes in all. Throws a `Refusal` if the claim
     * fails in a widened zone, or if a least fixpoint can be put off for ever there.
     */
    run(subject: Subject, budget: number = Infinity): Certificate | undefined {
        const { obligations, frontier, tasks, nodes } = this;
        for (const { control, zones } of this.hasStarted ? [] : obligations.initialStates()) {
            obligations.prove(obligations.claim.root, control, zones, this.meet);
        }
        this.hasStarted = true;
        while (tasks.length > 0 || frontier.size > 0) {
            if (nodes.length > budget * Field.Count) {
                return undefined;
            }
            if (tasks.length > 0) {
                this.workOff(tasks.pop()!);
            } else {
                this.expand(frontier.take());
            }
        }
        return assemble(subject, this.states, () => this.entries(), this.zones, obligations.algebra);
    }

    private expand(node: number): void {
        const { obligations } = this;
        const zone = this.field(node, Field.Zone);
        if (zone !== 0) {
            const control = [...this.states.read(this.field(node, Field.State), this.vector)];
            const { body } = obligations.claim.goals[control.pop()!];
            this.nodes.set(node * Field.Count + Field.Done, 1);
            obligations.algebra.spend(16);
            obligations.prove(body, control, [this.zones.read(zone)], this.meet);
        }
    }

    private *entries(): Generator<FoundEntry> {
        for (let node = 0; node < this.nodes.length / Field.Count; node++) {
            const zone = this.field(node, Field.Zone);
            if (zone !== 0) {
                yield { state: this.field(node, Field.State), zone, rank: this.field(node, Field.Done) };
            }
        }
    }

    private readonly meet = (goal: Goal, control: Control, zone: Zone): void => {
        if (goal.isLeast) {
            this.tasks.push({ kind: 'meet', goal, control, zone });
            return;
        }
        const state = this.stateOf(goal, control);
        if (this.isCovered(state, zone)) {
            return;
        }
        for (const widened of this.widened(goal, control, zone)) {
            if (!this.isCovered(state, widened)) {
                const node = this.addNode(state, widened);
                this.supersedes = false;
                this.index.add(state, this.field(node, Field.Zone), this.zones.whole, node);
                this.frontier.add(node, breadthLevel(this.supersedes));
            }
        }
    };

    private workOff(task: Task): void {
        if (task.kind === 'finish') {
            this.finish(task.node);
            return;
        }
        const { goal, control } = task;
        const state = this.stateOf(goal, control);
        if (this.isCovered(state, task.zone)) {
            return;
        }
        if (task.kind === 'meet') {
            this.widened(goal, control, task.zone).forEach(zone =>
                this.tasks.push({ kind: 'expand', goal, control, zone })
            );
        } else {
            this.enter(state, goal, control, task.zone);
        }
    }

    private enter(state: number, goal: Goal, control: Control, zone: Zone): void {
        const node = this.addNode(state, zone);
        const kept = this.field(node, Field.Zone);
        const open = this.open.get(state) ?? [];
        this.obligations.algebra.spend(16 + (open.length >> 4));
        if (open.some(earlier => this.zones.pool.kernels.includes(kept, earlier))) {
            throw new Refusal(
                'proof',
                `a run can return for ever to a state with ${this.obligations.describe(control)}`
            );
        }
        open.push(kept);
        this.open.set(state, open);
        this.tasks.push({ kind: 'finish', node });
        this.obligations.prove(goal.body, control, [zone], this.meet);
    }

    private finish(node: number): void {
        const state = this.field(node, Field.State);
        const open = this.open.get(state)!;
        open.pop();
        if (open.length === 0) {
            this.open.delete(state);
        }
        this.finished++;
        this.nodes.set(node * Field.Count + Field.Done, this.finished);
        this.index.add(state, this.field(node, Field.Zone), this.zones.whole, node);
    }

    /** A legal zone stays legal. */
    private widened(goal: Goal, control: Control, zone: Zone): Zones {
        const { obligations } = this;
        const given = [zone];
        const candidates = this.candidates?.(goal, control);
        if (candidates && obligations.algebra.subtract(given, candidates).length === 0) {
            return candidates;
        }
        if (obligations.semantics.legal(control, given)[0] !== zone) {
            return this.widening.widen(goal, control, zone);
        }
        const [later] = this.delaysAtOnce[goal.number] ? obligations.delayed(control, given) : given;
        return obligations.semantics.legal(control, this.widening.widen(goal, control, later));
    }

    private stateOf(goal: Goal, control: Control): number {
        this.vector.set(control);
        this.vector[control.length] = goal.number;
        return this.states.intern(this.vector);
    }

    private isCovered(state: number, zone: Zone): boolean {
        this.obligations.algebra.spend(1);
        return this.index.findCovering(state, this.zones.load(zone), this.zones.whole) >= 0;
    }

    private addNode(state: number, zone: Zone): number {
        const node = this.nodes.length / Field.Count;
        [state, this.zones.keep(zone), 0].forEach(word => this.nodes.push(word));
        return node;
    }

    /** A covered zone of a least fixpoint stays in the certificate, since the one that covers it has a higher rank. */
    private evict(node: number): void {
        const goal = this.states.get(this.field(node, Field.State), this.vector.length - 1);
        if (!this.obligations.claim.goals[goal].isLeast) {
            this.supersedes ||= this.field(node, Field.Done) === 1;
            this.zones.release(this.field(node, Field.Zone));
            this.nodes.set(node * Field.Count + Field.Zone, 0);
        }
    }

    private field(node: number, field: Field): number {
        return this.nodes.items[node * Field.Count + field] >>> 0;
    }
}

/** Whether a term of the goal stays true as time passes, so that a zone can be listed with all its delays. */
function outlastsDelays(term: Term, goal: Goal): boolean {
    if (term.kind === 'junction') {
        return term.operands.every(operand => outlastsDelays(operand, goal));
    }
    if (term.kind !== 'delay') {
        return term.kind === 'waitsForEver' || ignoresClocks(term);
    }
    const isUntil = goal.isLeast && typeof goal.origin !== 'number';
    return term.every ? !term.relative || (isUntil && ignoresClocks(term.relative)) : ignoresClocks(term.operand);
}

function ignoresClocks(term: Term): boolean {
    return term.kind === 'junction'
        ? term.operands.every(ignoresClocks)
        : term.kind === 'atom' && (term.atom.kind === 'test' || term.atom.kind === 'data');
}
