export type Comparison = '<' | '<=' | '==' | '!=' | '>=' | '>';
