// Propositions as ordered binary decision diagrams (Bryant, 1986): two are equivalent exactly if they are the same number.

export type Proposition = number;

type Node = readonly [atom: number, ifFalse: Proposition, ifTrue: Proposition];

const [FALSE, TRUE] = [0, 1];

export class Propositions {
    private readonly nodes: Node[] = [
        [Infinity, FALSE, FALSE],
        [Infinity, TRUE, TRUE]
    ];
    private readonly atoms = new Map<string, number>();
    private readonly numbers = new Map<string, Proposition>();
    private readonly choices = new Map<string, Proposition>();

    constructor(private readonly spend: (units: number) => void) {}

    /** Atoms of different names are independent. */
    atom(name: string): Proposition {
        this.atoms.set(name, this.atoms.get(name) ?? this.atoms.size);
        return this.numberOf([this.atoms.get(name)!, FALSE, TRUE]);
    }

    not(operand: Proposition): Proposition {
        return this.choose(operand, FALSE, TRUE);
    }

    junction(every: boolean, operands: readonly Proposition[]): Proposition {
        return operands.reduceRight(
            (rest, operand) => (every ? this.choose(operand, rest, FALSE) : this.choose(operand, TRUE, rest)),
            every ? TRUE : FALSE
        );
    }

    /** If `test`, then `ifTrue`, and else `ifFalse`. */
    private choose(test: Proposition, ifTrue: Proposition, ifFalse: Proposition): Proposition {
        if (test === TRUE || test === FALSE) {
            return test === TRUE ? ifTrue : ifFalse;
        }
        const key = `${test} ${ifTrue} ${ifFalse}`;
        if (!this.choices.has(key)) {
            this.spend(1);
            const first = Math.min(...[test, ifTrue, ifFalse].map(part => this.nodes[part][0]));
            const given = (side: 1 | 2): Proposition => {
                const of = (part: Proposition): Proposition =>
                    this.nodes[part][0] === first ? this.nodes[part][side] : part;
                return this.choose(of(test), of(ifTrue), of(ifFalse));
            };
            this.choices.set(key, this.numberOf([first, given(1), given(2)]));
        }
        return this.choices.get(key)!;
    }

    private numberOf(node: Node): Proposition {
        if (node[1] === node[2]) {
            return node[1];
        }
        if (!this.numbers.has(`${node}`)) {
            this.numbers.set(`${node}`, this.nodes.push(node) - 1);
        }
        return this.numbers.get(`${node}`)!;
    }
}
