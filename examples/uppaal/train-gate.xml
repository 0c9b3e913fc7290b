<?xml version="1.0" encoding="utf-8"?>
<nta>
	<declaration>// A level crossing. Each train has its own track, and all share one gate.
const int N = 2;        // trains
const int WARNING = 6;  // the least time from the signal to the crossing
const int SWING = 3;    // the most time that the gate needs to move
typedef int[1, N] id_t;

chan approach, leave;
urgent chan lower, raise;</declaration>
	<template>
		<name x="5" y="5">Train</name>
		<parameter>const id_t id</parameter>
		<declaration>clock x;</declaration>
		<location id="id0" x="0" y="0">
			<name x="-42" y="-25">Far</name>
		</location>
		<location id="id1" x="272" y="0">
			<name x="289" y="-25">Near</name>
			<label kind="invariant" x="289" y="-8">x &lt;= 10</label>
		</location>
		<location id="id2" x="136" y="170">
			<name x="110" y="187">Crossing</name>
			<label kind="invariant" x="110" y="204">x &lt;= 4</label>
		</location>
		<init ref="id0"/>
		<transition>
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="synchronisation" x="102" y="-42">approach!</label>
			<label kind="assignment" x="102" y="-25">x = 0</label>
		</transition>
		<transition>
			<source ref="id1"/>
			<target ref="id2"/>
			<label kind="guard" x="212" y="85">x &gt;= WARNING</label>
			<label kind="assignment" x="212" y="102">x = 0</label>
		</transition>
		<transition>
			<source ref="id2"/>
			<target ref="id0"/>
			<label kind="guard" x="8" y="85">x &gt;= 2</label>
			<label kind="synchronisation" x="8" y="102">leave!</label>
		</transition>
	</template>
	<template>
		<name x="5" y="5">Gate</name>
		<declaration>clock y;</declaration>
		<location id="id3" x="0" y="0">
			<name x="-42" y="-25">Up</name>
		</location>
		<location id="id4" x="238" y="0">
			<name x="255" y="-25">Lowering</name>
			<label kind="invariant" x="255" y="-8">y &lt;= SWING</label>
		</location>
		<location id="id5" x="238" y="170">
			<name x="255" y="170">Down</name>
		</location>
		<location id="id6" x="0" y="170">
			<name x="-102" y="170">Raising</name>
			<label kind="invariant" x="-102" y="187">y &lt;= SWING</label>
		</location>
		<init ref="id3"/>
		<transition>
			<source ref="id3"/>
			<target ref="id4"/>
			<label kind="synchronisation" x="93" y="-42">lower?</label>
			<label kind="assignment" x="93" y="-25">y = 0</label>
		</transition>
		<transition>
			<source ref="id4"/>
			<target ref="id5"/>
			<label kind="guard" x="246" y="76">y &gt;= 1</label>
		</transition>
		<transition>
			<source ref="id5"/>
			<target ref="id6"/>
			<label kind="synchronisation" x="93" y="178">raise?</label>
			<label kind="assignment" x="93" y="195">y = 0</label>
		</transition>
		<transition>
			<source ref="id6"/>
			<target ref="id3"/>
			<label kind="guard" x="-59" y="76">y &gt;= 1</label>
		</transition>
		<transition>
			<source ref="id6"/>
			<target ref="id4"/>
			<label kind="synchronisation" x="127" y="85">lower?</label>
			<label kind="assignment" x="127" y="102">y = 0</label>
		</transition>
	</template>
	<template>
		<name x="5" y="5">Controller</name>
		<declaration>int[0, N] trains;  // between the signal and the end of the crossing</declaration>
		<location id="id7" x="0" y="0">
			<name x="-59" y="-8">Open</name>
		</location>
		<location id="id8" x="272" y="0">
			<name x="289" y="-8">Closed</name>
		</location>
		<init ref="id7"/>
		<transition>
			<source ref="id7"/>
			<target ref="id8"/>
			<label kind="guard" x="102" y="-76">trains &gt; 0</label>
			<label kind="synchronisation" x="102" y="-59">lower!</label>
			<nail x="136" y="-34"/>
		</transition>
		<transition>
			<source ref="id8"/>
			<target ref="id7"/>
			<label kind="guard" x="102" y="42">trains == 0</label>
			<label kind="synchronisation" x="102" y="59">raise!</label>
			<nail x="136" y="34"/>
		</transition>
		<transition>
			<source ref="id7"/>
			<target ref="id7"/>
			<label kind="synchronisation" x="-34" y="-110">approach?</label>
			<label kind="assignment" x="-34" y="-93">trains++</label>
			<nail x="-25" y="-68"/>
			<nail x="25" y="-68"/>
		</transition>
		<transition>
			<source ref="id8"/>
			<target ref="id8"/>
			<label kind="synchronisation" x="238" y="-110">approach?</label>
			<label kind="assignment" x="238" y="-93">trains++</label>
			<nail x="247" y="-68"/>
			<nail x="297" y="-68"/>
		</transition>
		<transition>
			<source ref="id8"/>
			<target ref="id8"/>
			<label kind="synchronisation" x="246" y="76">leave?</label>
			<label kind="assignment" x="246" y="93">trains--</label>
			<nail x="297" y="68"/>
			<nail x="247" y="68"/>
		</transition>
	</template>
	<system>system Train, Gate, Controller;</system>
	<queries>
		<query>
			<formula>A[] forall (i : id_t) Train(i).Crossing imply Gate.Down</formula>
			<comment>The gate is down whenever a train crosses.</comment>
		</query>
		<query>
			<formula>E&lt;&gt; Train(1).Crossing &amp;&amp; Train(2).Crossing</formula>
			<comment>Two trains can cross at once.</comment>
		</query>
		<query>
			<formula>A[] not deadlock</formula>
			<comment>Something can always happen.</comment>
		</query>
		<query>
			<formula>Train(1).Near --&gt; Train(1).Far</formula>
			<comment>A train that approaches gets across.</comment>
		</query>
		<query>
			<formula>Gate.Down --&gt; Gate.Up</formula>
			<comment>The trains can take turns, and so keep the gate down for ever.
expect: invalid</comment>
		</query>
		<query>
			<formula>A[] Gate.Down imply Controller.trains &lt;= 1</formula>
			<comment>A second train may come while the gate is down.
expect: invalid</comment>
		</query>
	</queries>
</nta>
