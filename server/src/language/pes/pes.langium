grammar Pes

// The grammar admits more than the language: formulas, guards and numbers share one expression syntax, and a name's
// kind comes from its declaration. Lowering rejects the rest, where it can say what was meant.
// Keywords stand here in their usual spelling; syntax/scanner.ts maps the others to it.

entry PesFile:
    sections+=Section*;

Section:
    Constant | ClocksSection | ControlSection | InitiallySection | PredicateSection | StartSection
    | EquationsSection | InvariantSection | TransitionsSection | NetworkSection | QueriesSection;

type Declaration = Constant | Clock | Control | Equation;

Constant:
    '#define' name=ID value=Sum;

ClocksSection:
    {infer ClocksSection} 'CLOCKS' ':' ('{' (members+=Clock (',' members+=Clock?)*)? '}')?;

Clock:
    name=ID;

ControlSection:
    {infer ControlSection} 'CONTROL' ':' ('{' (members+=Control (',' members+=Control?)*)? '}')?;

Control:
    name=ID ('(' count=Sum ')')? (op=('=' | '==') initial=Sum)?;

InitiallySection:
    {infer InitiallySection} 'INITIALLY' ':' constraints=Condition?;

PredicateSection:
    {infer PredicateSection} 'PREDICATE' ':' ('{' (members+=Name (',' members+=Name?)*)? '}')?;

StartSection:
    {infer StartSection} 'START' ':' equation=Name?;

NetworkSection:
    {infer NetworkSection} 'NETWORK' ':' body=Embedded?;

QueriesSection:
    {infer QueriesSection} 'QUERIES' ':' body=Embedded?;

// Text for network/network.langium: a network, or a formula or the queries about one.
Embedded:
    text=EMBEDDED;

EquationsSection:
    {infer EquationsSection} 'EQUATIONS' ':' ('{' equations+=Equation* '}')?;

Equation:
    block=BLOCK ':' sign=('mu' | 'nu') name=ID '=' (body=Formula | body=Embedded) ';'?;

InvariantSection:
    {infer InvariantSection} 'INVARIANT' ':' invariants+=Invariant*;

Invariant:
    condition=Condition '->' constraints=Condition ';'?;

TransitionsSection:
    {infer TransitionsSection} 'TRANSITIONS' ':' transitions+=Transition*;

Transition:
    {infer Transition} '(' guards+=Condition? (',' guards+=Condition?)* ')' arrow='->'
    ('(' (assignments+=Change (',' assignments+=Change?)*)? ')')?
    ('{' (resets+=Change (',' resets+=Change?)*)? '}')?
    ('[' (copies+=Update (',' copies+=Update?)*)? ']')?
    ';';

Update:
    bracket='[' (changes+=Change (',' changes+=Change?)*)? ']'
    | bracket='{' (changes+=Change (',' changes+=Change?)*)? '}';

Change:
    target=Name (op=('=' | '==') value=Sum)?;

// Chains are flat, so that 20,000 operands nest no deeper than two. Lowering applies the precedence.
Formula infers Expression:
    Literal ({infer Chain.operands+=current} (operators+=('&&' | '||' | '|s|' | '->') operands+=Literal)+)?;

Condition infers Expression:
    Literal ({infer Chain.operands+=current} (operators+=('&&' | '||' | '|s|') operands+=Literal)+)?;

Literal infers Expression:
    {infer Negation} '!' operand=Literal
    | Sum
      ({infer Comparison.left=current} op=('<' | '<=' | '==' | '!=' | '>=' | '>' | '=') right=Sum)?
      ({infer Updated.operand=current} updates+=Update+)?;

Sum infers Expression:
    Primary ({infer Arithmetic.operands+=current} (operators+=('+' | '-' | '*') operands+=Primary)+)?;

Primary infers Expression:
    Name
    | {infer Numeral} digits=NUMBER
    | {infer Minus} '-' operand=Primary
    | {infer Group} bracket='(' inner=Formula ')'
    | {infer Group} bracket='{' inner=Formula '}'
    | {infer Word} word=('TRUE' | 'FALSE' | 'AbleWaitInf' | 'UnableWaitInf')
    | {infer Act} operator=ACT ('[' actions=Formula ']')? '(' operand=Formula ')'
    | {infer Crossing} word=CROSSING '(' condition=Formula ')'
    | {infer Fair} operator=FAIR ('[' (demands+=Demand (',' demands+=Demand)*)? ']')? '(' operand=Formula ')'
    | {infer Time} operator=QUANTIFIER 'time' (REL '[' relative=Formula ']')? '(' operand=Formula ')'
    | {infer Shorthand} operator=SHORTHAND
      ('[' op=('<' | '<=' | '==' | '!=' | '>=' | '>' | '=') bound=Sum ']')?
      '(' operands+=Formula (',' operands+=Formula)* ')';

Demand:
    word=DEMAND? subject=Formula;

Name:
    declaration=[Declaration:ID];

terminal BLOCK: /\d+(?=\s*:)/;
terminal NUMBER: /\d*\.?\d+/;
terminal ID: /[A-Za-z_]\w*/;
terminal EMBEDDED: /@EMBEDDED@/;
terminal CROSSING: /@CROSSING@/;
terminal DEMAND: /@DEMAND@/;
terminal FAIR: /\\Fair/;
terminal ACT: /\\(ExistAct|AllAct)/;
terminal QUANTIFIER: /\\(exists|forall)/;
terminal REL: /\\rel/;
terminal SHORTHAND: /\\(AG|EF|AF|EG|AU|EU|Control)/;

hidden terminal SPACE: /\s+/;
hidden terminal LINE_COMMENT: /\/\/[^\r\n]*/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?\*\//;
