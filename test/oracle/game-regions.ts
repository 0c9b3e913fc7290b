// `\Control` on the region graph. It follows the rules of a play from one region to the next, and shares no code with
// the checker.
import { RegionGraph } from './region-evaluator.ts';

export class GameRegions extends RegionGraph {
    compute(f, solution) {
        if (f.kind !== 'Control') {
            return super.compute(f, solution);
        }
        const { kind, bound } = f.a;
        const [first, second] = [f.a.a, f.a.b].map(part => part && this.evaluate(part, solution));
        const timer = this.timers.get(bound);
        const timeIs = (s, op) => !timer || this.meets(this.states[s], { x: timer, op: op ?? bound.op, k: bound.k });
        const isInTime = s => !timer || bound.op.startsWith('>') || timeIs(s, bound.op === '<' ? '<' : '<=');
        const kept = s => (kind === 'AG' ? !timeIs(s) || first[s] : isInTime(s) && (kind === 'AF' || first[s]));
        const goal = s => kind !== 'AG' && timeIs(s) && (second ?? first)[s];
        let winning = this.states.map(() => kind === 'AG');
        for (let before; `${before}` !== `${winning}`;) {
            before = winning;
            winning = this.states.map((_, s) => this.winsNextMove(s, kept, goal, before, kind === 'AG'));
        }
        return timer ? this.before({ resets: [timer] }, winning) : winning;
    }

    /** The regions that the environment's actions lead to, or the controller's. */
    movesOf(s, isEnvironment) {
        const { transitions } = this.system;
        return this.states[s].fired.filter(
            (to, t) => to !== undefined && !!transitions[t].uncontrollable === isEnvironment
        );
    }

    isForced(s) {
        const state = this.states[s];
        const stopsTime = this.system.invariants
            .filter(({ condition }) => this.passes(state, condition))
            .flatMap(({ constraints }) => constraints)
            .some(c => !c.y && ['<=', '=='].includes(c.op) && this.meets(state, { ...c, op: '==' }));
        return stopsTime && this.movesOf(s, true).length > 0 && this.movesOf(s, false).length === 0;
    }

    winsNextMove(from, kept, goal, winning, isSafety) {
        const passed = this.delaysFrom(from);
        for (const s of passed) {
            if (goal(s)) {
                return true;
            }
            if (!kept(s) || this.movesOf(s, true).some(to => !winning[to])) {
                return false;
            }
            if (this.isForced(s) || this.movesOf(s, false).some(to => winning[to])) {
                return true;
            }
        }
        const last = passed.at(-1);
        return (
            isSafety &&
            last !== undefined &&
            (this.states[last].next === last || this.movesOf(last, false).length === 0)
        );
    }
}
