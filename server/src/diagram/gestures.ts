import { withoutComments } from '../model/comments.js';
import type { DiagramFormat, Gesture } from '../protocol/diagram.js';
import type { Draft, DraftTemplate } from './draft.js';
import { GraphChange, partAt } from './graph-gestures.js';
import { codeOf } from './text/tokens.js';
import { checkName, codeText, freshName, globalNames, plainText, wordsIn } from './typed-text.js';
import { refuse } from './written.js';

// What each gesture does to a draft.

export function perform(gesture: Gesture, draft: Draft, format: DiagramFormat): void {
    const isXml = format === 'uppaal-xml';
    const template = (index: number): DraftTemplate => partAt(draft.templates, index, 'template');
    switch (gesture.kind) {
        case 'addTemplate':
            return addTemplate(draft, gesture.name?.trim(), format);
        case 'renameTemplate':
            if (gesture.name.trim() !== template(gesture.template).name) {
                template(gesture.template).name = checkName(gesture.name.trim(), globalNames(draft), 'the model');
            }
            return;
        case 'deleteTemplate':
            return deleteTemplate(draft, template(gesture.template));
        case 'setTemplateText':
            if (gesture.part === 'preamble' && (isXml || gesture.template === 0)) {
                refuse('What stands before this template belongs to the global declarations.');
            }
            template(gesture.template)[gesture.part] = codeText(gesture.text, format);
            return;
        case 'setText':
            if (gesture.part === 'instantiation' && !isXml) {
                refuse('In this file, the processes stand with the system line.');
            }
            draft[gesture.part] = codeText(gesture.text, format);
            return;
        case 'addQuery':
            draft.queries.push({
                formula: formulaOf(gesture.formula, format),
                comment: plainText(gesture.comment ?? '')
            });
            return;
        case 'setQuery': {
            const query = partAt(draft.queries, gesture.query, 'query');
            query.formula = gesture.formula === undefined ? query.formula : formulaOf(gesture.formula, format);
            query.comment = gesture.comment === undefined ? query.comment : plainText(gesture.comment);
            return;
        }
        case 'deleteQuery':
            partAt(draft.queries, gesture.query, 'query');
            draft.queries.splice(gesture.query, 1);
            return;
        default:
            return new GraphChange(template(gesture.template), format).perform(gesture);
    }
}

function addTemplate(draft: Draft, wanted: string | undefined, format: DiagramFormat): void {
    const taken = globalNames(draft);
    const name = wanted
        ? checkName(wanted, taken, 'the model')
        : freshName('Template', new Set([...taken, ...wordsIn(draft.system)]));
    const template = { name, parameters: '', declarations: '', preamble: '', locations: [], edges: [] };
    draft.templates.push(template);
    new GraphChange(template, format).perform({ kind: 'addLocation', template: 0, at: { x: 0, y: 0 } });
    if (!wordsIn(draft.system).has('system')) {
        draft.system = `${draft.system}\nsystem ${name};`.trim();
    }
}

/** What stood before it stays in the file, and so joins the next global part. */
function deleteTemplate(draft: Draft, template: DraftTemplate): void {
    draft.templates.splice(draft.templates.indexOf(template), 1);
    const line = /\bsystem\b[^;]*;/.exec(withoutComments(draft.system));
    const names = [...(line?.[0].matchAll(/[\w$#]+/g) ?? [])].slice(1);
    const place = names.findIndex(([name]) => name === template.name);
    if (line && place >= 0 && names.length > 1) {
        const endOf = ({ 0: name, index }: RegExpExecArray): number => index + name.length;
        // Of its two separators, a '<' stays, so that the others keep their priorities.
        const takesNext = place === 0 || /^\s*,/.test(line[0].slice(endOf(names[place])));
        const [from, to] = takesNext
            ? [names[place].index, names[place + 1]?.index ?? endOf(names[place])]
            : [endOf(names[place - 1]), endOf(names[place])];
        draft.system = draft.system.slice(0, line.index + from) + draft.system.slice(line.index + to);
    }
}

function formulaOf(typed: string, format: DiagramFormat): string {
    const text = codeText(typed, format);
    if (format === 'uppaal-xml') {
        return text;
    }
    const code = codeOf(text);
    if (code.trim() === '' || text.startsWith('/')) {
        refuse('In this file, a query begins with its formula. Put remarks in its comment.');
    }
    if (/[{}]/.test(code.replace(/\{[^{}]*\}/g, ''))) {
        refuse("In this file, each '{' of a query needs its '}'.");
    }
    if (format === 'pes' && /\/\/.*\n/.test(text)) {
        refuse("In this file, a query has one line, so it cannot go on after '//'. Put remarks in its comment.");
    }
    return format === 'pes' ? text.replace(/(?<!\\)\n\s*/g, ' ') : text;
}
