import type { Viz } from '@viz-js/viz';
import type { RunState, TransitionStep } from '../../../../server/src/concrete/run.js';
import { formulaUpdatesOf, valueDomains } from '../../../../server/src/model/domains.js';
import type { Model } from '../../../../server/src/model/model.js';
import { templateOf, type Network, type Template } from '../../../../server/src/model/network.js';
import type { Span } from '../../../../server/src/model/span.js';
import { hasAuthoredLayout, layOutAsAuthored } from './authored-layout.js';
import type { Drawing } from './drawing.js';
import { layOutWithGraphviz } from './graphviz-layout.js';
import { project } from './projection.js';

const MAX_LOCATIONS = 60;
const MAX_EDGES = 250;

/** What is drawn for a process of a network, or for a control variable of a flat model. */
export interface Diagram {
    readonly template: Template;
    /** Layouts to choose from. There is none if it is too large. */
    readonly drawings: readonly Drawing[];
    locationIn(state: RunState): number;
    /** The edges by which it takes part in a step from this state. */
    edgesIn(step: TransitionStep, before: RunState): number[];
    sourcesOf(edge: number): Span[];
}

/** The diagrams of a model, each laid out when it is first asked for. */
export class Diagrams {
    private readonly byActor = new Map<number, Diagram>();
    private readonly layouts = new Map<Template, Drawing[]>();
    private domains: number[][] | undefined;

    constructor(
        private readonly viz: Viz,
        private readonly model: Model,
        private readonly actors: readonly number[]
    ) {}

    diagramOf(actor: number): Diagram {
        const { network } = this.model;
        const diagram = this.byActor.get(actor) ?? (network ? this.ofProcess(network, actor) : this.ofVariable(actor));
        this.byActor.set(actor, diagram);
        return diagram;
    }

    private ofProcess(network: Network, process: number): Diagram {
        const template = templateOf(network, process);
        const { name } = network.processes[process];
        return {
            template,
            drawings: this.layOut(template),
            locationIn: state => template.locations.findIndex(location => location.name === state.locations![name]),
            edgesIn: step =>
                step
                    .edges!.map(({ index }) => network.edges[index])
                    .filter(edge => edge.process === process)
                    .map(edge => edge.written),
            sourcesOf: edge => [template.edges[edge].span]
        };
    }

    private ofVariable(variable: number): Diagram {
        const { model } = this;
        this.domains ??= valueDomains(model, formulaUpdatesOf(model));
        const domain = this.domains[variable];
        const { name } = model.controls[variable];
        const { template, transitions } = project(
            model,
            this.actors,
            variable,
            domain.length > MAX_LOCATIONS ? [] : domain
        );
        const locationIn = (state: RunState): number => domain.indexOf(state.control[name]);
        const targetOf = ({ index }: TransitionStep, before: RunState): number => {
            const own = model.transitions[index].assignments.find(assignment => assignment.variable === variable);
            const value = own?.copies ? before.control[model.controls[own.value].name] : own?.value;
            return domain.indexOf(value ?? before.control[name]);
        };
        return {
            template,
            drawings: domain.length > MAX_LOCATIONS ? [] : this.layOut(template),
            locationIn,
            edgesIn(step, before) {
                const from = locationIn(before);
                const to = targetOf(step, before);
                const joins = (edge: number): boolean =>
                    template.edges[edge].from === from && template.edges[edge].to === to;
                return [...template.edges.keys()].filter(edge => joins(edge) && transitions[edge].includes(step.index));
            },
            sourcesOf: edge => transitions[edge].map(index => model.transitions[index].span)
        };
    }

    private layOut(template: Template): Drawing[] {
        let drawings = this.layouts.get(template);
        if (!drawings) {
            const isTooLarge = template.locations.length > MAX_LOCATIONS || template.edges.length > MAX_EDGES;
            const directions = isTooLarge ? [] : (['TB', 'LR'] as const);
            drawings = hasAuthoredLayout(template)
                ? layOutAsAuthored(template)
                : directions.map(direction => layOutWithGraphviz(this.viz, template, direction));
            this.layouts.set(template, drawings);
        }
        return drawings;
    }
}
