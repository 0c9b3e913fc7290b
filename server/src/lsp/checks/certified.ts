// What the editor says of certificates: the lenses beside a valid verdict, and what is true at each location.
import type { Command } from 'vscode-languageserver';
import type { Certification } from '../../certify/certify.js';
import type { LocationFacts } from '../../certify/location-facts.js';
import type { Equation } from '../../model/model.js';
import type { CertifiedFacts } from '../../protocol/messages.js';
import { count } from '../../jobs/wording.js';
import type { CheckResult } from '../../jobs/job.js';
import type { FileState } from './file-state.js';
import { adviceOn, describeRunning, nameOf } from './presentation.js';

/** A witness is replayed, which proves its verdict already. Values and estimates are no verdicts. */
export function wantsCertificate(result: CheckResult | undefined): boolean {
    return result?.verdict === 'valid' && !result.run && !result.values && !result.statistics;
}

export function certifyCommands(
    { uri, checks, certifications }: FileState,
    name: string,
    hasRunView: boolean
): Command[] {
    const check = checks.get(name);
    if (check?.abort || !wantsCertificate(check?.result)) {
        return [];
    }
    const jobState = certifications.get(name);
    const lens = (title: string, command: string = 'pes.certify'): Command => ({
        title,
        command,
        arguments: [uri, name]
    });
    if (!jobState) {
        return [lens('Certify')];
    }
    const { result, isAutomatic } = jobState;
    if (!result) {
        return isAutomatic
            ? [lens('Certifying…')]
            : [lens(describeRunning(jobState, 'Certifying'), ''), lens('Cancel', 'pes.cancel')];
    }
    if (result.status !== 'certified') {
        return [lens(result.status === 'stopped' ? 'Not certified: try again' : 'Not certified: why?')];
    }
    const why =
        hasRunView && result.locations ? [{ ...lens('Why it holds', 'pes.showDiagram'), arguments: [uri] }] : [];
    return [lens('✓ certified'), ...why];
}

export function certificationMessage(equation: Equation, result: Certification): string {
    const name = nameOf(equation);
    if (result.status === 'certified') {
        return `${name} is certified: a small, independent checker has accepted a proof of ${count(result.zones!, 'zone')}.`;
    }
    const advice = result.limit === undefined ? '' : adviceOn(result);
    return `${name} is valid, but not certified: ${result.reason}.${advice}`;
}

/** Each certificate that has them speaks of all runs of the model, so the one with the most exact facts is taken. */
export function certifiedFactsOf(file: FileState | undefined): CertifiedFacts | undefined {
    const exactIn = (locations: readonly LocationFacts[]): number =>
        locations.flatMap(({ facts = [] }) => facts).filter(({ isExact }) => isExact).length;
    const candidates = (file?.reading.model?.equations ?? []).flatMap(equation => {
        const locations = file!.certifications.get(equation.name)?.result?.locations;
        return locations ? [{ property: nameOf(equation), locations }] : [];
    });
    return candidates.sort((a, b) => exactIn(b.locations) - exactIn(a.locations)).at(0);
}
