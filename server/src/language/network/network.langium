grammar Xta

// UPPAAL's textual format, its queries, and the formulas of equations about a network.
// One token of lookahead is enough, since syntax/tokens.ts tells words and symbols apart by their neighbours.
// Chains of operators are flat: formulas and UPPAAL's expressions differ in precedence, which phrases.ts applies.

// Langium builds only the rules that the entry reaches. A label of an XML file, say, is parsed from its own rule.
entry Fragment:
    Network | FRAGMENT ('{' Braced | '(' ParameterList | 'select' SelectList | 'guard' ExpressionList
    | 'sync' Sync | 'process' DeclarationList | ':' Query | TYPESET Formula);

type Named = Variable | Parameter | Binder | Routine | TypeName | Template | Instantiation | Location;

Network:
    items+=Item+;

Braced infers Network:
    {infer Network} '{' items+=Item* '}';

DeclarationList:
    declarations+=Declaration+;

ParameterList:
    parameters+=Parameter (separators+=(',' | ';') parameters+=Parameter)*;

SelectList:
    binders+=Binder (',' binders+=Binder)*;

ExpressionList:
    expressions+=Expression (',' expressions+=Expression)*;

Formula:
    body=Expression;

DemandList:
    demands+=Demand (',' demands+=Demand)*;

Demand:
    EACH_DEMAND '(' binder=Binder ')' body=Demand | word=DEMAND? subject=Expression;

Query:
    (path=PATH operand=Expression
    | measure=MEASURE (FORMULA_BRACE operand=Expression '}')? ':' measured=ExpressionList
    | statistic=Statistic
    | (STRATEGY strategy=ID '=')? isGame?=GAME ':'
      (path=PATH operand=Expression | ALL_RUNS '[' operand=Expression until=UNTIL consequence=Expression ']')
    | operand=Expression '-->' consequence=Expression)
    (UNDER under=ID)?;

Statistic:
    Probability | Mean | Simulation;

Probability:
    chance=Chance (op=('<=' | '>=') (other=Chance | threshold=Expression))?;

Chance:
    CHANCE bound=RunBound? formula=Operand;

Mean:
    MEAN bound=RunBound '(' extremum=LABEL ':' observed=Expression ')';

Simulation:
    SIMULATE runs=NUMBER? bound=RunBound FORMULA_BRACE observed=ExpressionList '}'
    (':' filter+=Expression (':' filter+=Expression)?)?;

RunBound:
    '[' (countsActions?=ACTIONS | clock=Operand)? '<=' limit=Expression (';' runs=Expression)? ']';

Interval:
    '[' from=Expression ',' to=Expression ']';

Item:
    Declaration | Template | Instantiation | Priorities | System;

Declaration:
    Variables | Typedef;

// Before version 4, a constant had no type: const k 2;
Variables:
    type=Type (routine=Routine | variables+=Variable (',' variables+=Variable)* ';')
    | isOld?=OLD_CONST variables+=OldConstant (',' variables+=OldConstant)* ';';

Variable:
    name=ID dimensions+=Dimension* (('=' | ':=') initial=Initialiser)?;

OldConstant infers Variable:
    name=ID dimensions+=Dimension* ('=' | ':=')? initial=Initialiser;

Initialiser:
    Expression | {infer Row} '{' entries+=Entry (',' entries+=Entry)* '}';

Entry:
    (field=LABEL ':')? value=Initialiser;

Typedef:
    'typedef' type=Type names+=TypeName (',' names+=TypeName)* ';';

TypeName:
    name=ID dimensions+=Dimension*;

Dimension:
    '[' (type=Type | size=Expression) ']';

Type:
    prefixes+=('const' | 'meta' | 'urgent' | 'broadcast' | 'hybrid')*
    (base='int' ('[' low=Expression ',' high=Expression ']')?
    | base='scalar' '[' size=Expression ']'
    | base='struct' '{' fields+=Fields+ '}'
    | base=('bool' | 'clock' | 'chan' | 'void' | 'double' | 'string')
    | declaration=[Named:TYPE_NAME]);

Fields infers Variables:
    type=Type variables+=Variable (',' variables+=Variable)* ';';

Binder:
    name=LABEL ':' (type=Type | type=NamedType);

NamedType infers Type:
    declaration=[Named:ID];

// Before version 4, parameters shared a type as variables do: (clock x, y; const k)
Parameter:
    (type=Type | isOldConstant?=OLD_CONST)? isReference?='&'? name=ID dimensions+=Dimension*;

Routine:
    name=FUNCTION_NAME '(' parameters=ParameterList? ')' body=Block;

Block:
    {infer Block} '{' (statements+=Declaration | statements+=Statement)* '}';

Statement:
    Block
    | {infer Evaluation} expressions=ExpressionList? ';'
    | {infer If} 'if' branches+=Branch (ELSE_IF 'if' branches+=Branch)* ('else' otherwise=Statement)?
    | {infer While} 'while' '(' test=ExpressionList ')' body=Statement
    | {infer While} testsLast?='do' body=Statement 'while' '(' test=ExpressionList ')' ';'
    | {infer For} 'for' '('
      (binder=Binder | start=ExpressionList? ';' test=ExpressionList? ';' step=ExpressionList?) ')' body=Statement
    | {infer Return} 'return' value=Expression? ';'
    | {infer Jump} word=('break' | 'continue') ';'
    | {infer Assertion} 'assert' test=Expression ';';

Branch:
    '(' test=ExpressionList ')' body=Statement;

Template:
    'process' name=ID ('(' parameters=ParameterList? ')')? '{'
        declarations+=Declaration*
        'state' locations+=Location (',' locations+=Location)* ';'
        ('branchpoint' branchpoints+=Location (',' branchpoints+=Location)* ';')?
        marks+=Mark*
        'init' initial=LocationName ';'
        marks+=Mark*
        ('trans' edges+=Edge (',' edges+=Edge)* ';')?
    '}';

Location:
    name=ID ('{' invariant=ExpressionList? (';' rate=Rate?)? '}')?;

Rate:
    parts+=Expression (':' parts+=Expression)?;

Mark:
    word=('commit' | 'urgent') locations+=LocationName (',' locations+=LocationName)* ';';

LocationName:
    declaration=[Named:ID];

Edge:
    source=LocationName? arrow='->' target=LocationName '{'
        ('select' select=SelectList ';')?
        ('guard' guard=ExpressionList ';')?
        ('sync' sync=Sync ';')?
        ('assign' update=ExpressionList ';')?
        ('probability' weight=Expression ';')?
    '}';

Sync:
    channel=Expression direction=('!' | RECEIVE);

Instantiation:
    name=ID ('(' parameters=ParameterList? ')')? ('=' | ':=')
    template=TemplateName '(' arguments=ExpressionList? ')' ';';

TemplateName:
    declaration=[Named:ID];

System:
    'system' processes+=TemplateName (separators+=(',' | '<') processes+=TemplateName)* ';';

Priorities:
    PRIORITIES 'priority' channels+=Ranked (separators+=(',' | '<') channels+=Ranked)* ';';

Ranked:
    {infer Ranked} ('default' | channel=Operand);

// The parser pays for each alternative at each choice, so long lists are nested.
Expression:
    Operand ({infer Chain.operands+=current} (
        (operators+=('=' | '==' | '&&' | ('||' | '<' | '<=' | '>' | '>=' | '!=' | '+' | '-'
            | ('*' | '/' | '%' | '**' | 'and' | 'or' | 'xor' | 'imply' | '->' | '&' | '|' | '^' | '<<' | '>>' | '<?' | '>?'
            | ':=' | '+=' | '-=' | '*=' | '/=' | '%=' | '&=' | '|=' | '^=' | '<<=' | '>>=')))
        | operators+='?' choices+=Expression ':')
        operands+=Operand)+)?;

Operand infers Expression:
    ({infer Name} declaration=[Named:ID]
    | {infer Numeral} digits=NUMBER
    | ({infer Truth} word=('true' | 'false')
    | {infer Text} text=STRING
    | {infer Group} '(' inner=Expression ')'
    | {infer Group} isBraced?=FORMULA_BRACE inner=Expression '}'
    | {infer Temporal} TEMPORAL_BRACKET
      (operator=TEMPORAL | operands+=Expression operator=UNTIL) interval=Interval? operands+=Expression ')'
    | {infer Modal} operator=ACT ('[' actions=Expression ']')? '(' operands+=Expression ')'
    | {infer Fair} operator=FAIR ('[' demands=DemandList? ']')? '(' operand=Expression ')'
    | {infer Modal} operator=TIME 'time' (REL '[' relative=Expression ']')? '(' operands+=Expression ')'
    | {infer Modal} operator=SHORTHAND ('[' op=('<' | '<=' | '==' | '!=' | '>=' | '>' | '=') bound=Expression ']')?
      '(' operands+=Expression (',' operands+=Expression)* ')'))
    ({infer Member.receiver=current} '.' declaration=[Named:ID]
    | {infer Index.receiver=current} '[' (entries+=Expression (',' entries+=Expression?)*)? ']'
    | {infer Index.receiver=current} isBraced?=FORMULA_BRACE (entries+=Expression (',' entries+=Expression?)*)? '}'
    | {infer Call.receiver=current} '(' (entries+=Expression (',' entries+=Expression)*)? ')'
    | {infer Postfix.receiver=current} operator=('++' | '--' | "'"))*
    | {infer Prefix} operator=('!' | 'not' | '-' | '+' | '++' | '--') operand=Operand
    | {infer Quantified} quantifier=('forall' | 'exists' | 'sum') '(' binder=Binder ')' body=Expression;

terminal ID: /[A-Za-z_][\w$#]*/;
terminal NUMBER: /\d+(\.\d+)?([eE][+-]?\d+)?/;
terminal STRING: /"[^"\r\n]*"/;
terminal SHORTHAND: /\\+[A-Za-z]+/;
terminal TYPESET: /[≤≥≠→]/;
terminal ACTIONS: /#(?=\s*[<≤])/;

// A token gets one of these kinds from its neighbours. Their patterns only hold a place.
terminal TYPE_NAME: /@TYPE_NAME@/;
terminal FUNCTION_NAME: /@FUNCTION_NAME@/;
terminal LABEL: /@LABEL@/;
terminal OLD_CONST: /@OLD_CONST@/;
terminal ELSE_IF: /@ELSE_IF@/;
terminal PRIORITIES: /@PRIORITIES@/;
terminal RECEIVE: /@RECEIVE@/;
terminal FORMULA_BRACE: /@FORMULA_BRACE@/;
terminal FAIR: /@FAIR@/;
terminal DEMAND: /@DEMAND@/;
terminal EACH_DEMAND: /@EACH_DEMAND@/;
terminal ACT: /@ACT@/;
terminal TIME: /@TIME@/;
terminal REL: /@REL@/;
terminal PATH: /@PATH@/;
terminal STRATEGY: /@STRATEGY@/;
terminal UNDER: /@UNDER@/;
terminal GAME: /@GAME@/;
terminal ALL_RUNS: /@ALL_RUNS@/;
terminal MEASURE: /@MEASURE@/;
terminal CHANCE: /@CHANCE@/;
terminal MEAN: /@MEAN@/;
terminal SIMULATE: /@SIMULATE@/;
terminal TEMPORAL: /@TEMPORAL@/;
terminal TEMPORAL_BRACKET: /@TEMPORAL_BRACKET@/;
terminal UNTIL: /@UNTIL@/;
terminal FRAGMENT: /@FRAGMENT@/;

hidden terminal SPACE: /\s+/;
hidden terminal CONTINUATION: /\\[ \t]*[\r\n]/;
hidden terminal LINE_COMMENT: /\/\/[^\r\n]*/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?(\*\/|(?![\s\S]))/;
