import { LineMap } from '../../server/src/language/common/line-map.ts';
import { readForeign } from '../../server/src/language/load/read-foreign.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';

// One model in each format, written as untidily as people do, and the real reader for them.

const GLOBALS = 'clock x, y; // KEEP1\nint n;\nbroadcast chan go;';

const TEMPLATES = `/* KEEP2 */
process First(const int[0, 1] me) {
  int own; // KEEP3
  state a { x <= 5 } /*@ 0,0 name -20,-30 */, // KEEP4
    b /*@ 204,0 */, c;
  urgent b; // KEEP5
  init a;
  trans
    a -> b { guard x > 1; sync go!; } /*@ 100,-40 */, // KEEP6
    -> c {
      guard n < 2;
      assign n = 1,
        x = 0;
    },
    // KEEP7
    c -u-> a {};
}

process Second { state only; init only; trans only -> only { sync go?; }; }

system First, Second;`;

export const XTA = `${GLOBALS}\n\n${TEMPLATES}\nquery { A[] n < 9 }`;

export const PES = `// KEEP8
NETWORK: {
${`${GLOBALS}\n\n${TEMPLATES}`.replace(/^(?=.)/gm, '  ')}
}

EQUATIONS: {
  1: nu Safe = \\AG(n < 9)
}
`;

export const XML = `<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'flat-1_2.dtd'>
<nta>
	<declaration><![CDATA[${GLOBALS}]]></declaration>
	<!-- KEEP2 -->
	<template>
		<name x="5" y="5">First</name>
		<parameter>const int[0, 1] me</parameter>
		<declaration>int own; // KEEP3</declaration>
		<location id="id0" x="0" y="0" color="#ff0000">
			<name x="-20" y="-30">a</name>
			<label kind="invariant">x &#60;= 5</label>
		</location>
		<!-- KEEP4 -->
		<location y='0' x='204' id='id1'><name>b</name><urgent/></location>
		<location id="id7">
			<name>c</name>
		</location>
		<init ref="id0"/>
		<other-tool data="KEEP5"/>
		<transition>
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="guard" x="60" y="-70">x &gt; 1</label>
			<label kind="synchronisation" x="60" y="-53">go!</label>
			<label kind="assignment"/>
			<nail x="100" y="-40"/>
		</transition>
		<transition>
			<source ref="id0"/>
			<target ref="id7"/>
			<label kind="guard"><![CDATA[n < 2]]></label>
			<label kind="assignment" x="1" y="2">n = 1,
x = 0</label>
		</transition>
		<transition controllable="false"><source ref="id7"/><target ref="id0"/></transition>
	</template>
	<template><name>Second</name><location id="id2"><name>only</name></location><init ref="id2"/>
		<transition><source ref="id2"/><target ref="id2"/><label kind="synchronisation">go?</label></transition>
	</template>
	<system>system First, Second;</system>
	<queries>
		<option key="KEEP6" value="1"/>
		<query>
			<formula>A[] n &lt; 9</formula>
			<comment/>
			<result outcome="success" type="quality"/>
		</query>
	</queries>
</nta>
`;

export const MODELS = { 'uppaal-xml': XML, xta: XTA, pes: PES };

/** What the checker's own reader makes of a text. */
export function reallyRead(text, format) {
    if (format === 'pes') {
        const { problems, network } = readPesText(text);
        return {
            problems,
            syntax: network.reading.syntax,
            network: network.instance?.network,
            queries: network.queries
        };
    }
    const { problems, reading, instance, queries } = readForeign({ lines: new LineMap(text) }, format);
    return { problems, syntax: reading?.syntax, network: instance?.network, queries };
}
