// A door that a visitor opens, and that closes 2 to 5 time units later: the same network in each format.

export const DOOR_XML = `<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'flat-1_2.dtd'>
<nta>
  <declaration>// Café
chan push;
int[0,3] visits;</declaration>
  <template>
    <name x="5" y="5">Door</name>
    <declaration>clock x;</declaration>
    <location id="id0" x="0" y="-8"><name x="-10" y="-34">shut</name></location>
    <location id="id1" x="200" y="-8">
      <name x="190" y="-34">open</name>
      <label kind="invariant" x="190" y="17">x &lt;= 5</label>
    </location>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/><target ref="id1"/>
      <label kind="assignment" x="60" y="0">x = 0</label>
      <label kind="synchronisation" x="60" y="-20">push?</label>
    </transition>
    <transition>
      <source ref="id1"/><target ref="id0"/>
      <label kind="guard" x="60" y="70">x &gt;= 2 &amp;&amp; visits &gt; 0</label>
      <nail x="150" y="60"/><nail x="50" y="60"/>
    </transition>
  </template>
  <template>
    <name>Visitor</name>
    <location id="id2"/>
    <init ref="id2"/>
    <transition>
      <source ref="id2"/><target ref="id2"/>
      <label kind="guard">visits &lt; 3</label>
      <label kind="synchronisation">push!</label>
      <label kind="assignment">visits++</label>
    </transition>
  </template>
  <system>system Door, Visitor;</system>
  <queries>
    <query><formula>E&lt;&gt; Door.open &amp;&amp; visits == 3</formula><comment/></query>
    <query><formula>A[] not deadlock</formula><comment>The visitor tires. expect: invalid</comment></query>
    <query><formula>Door.open --&gt; Door.shut</formula><comment></comment></query>
  </queries>
</nta>
`;

export const DOOR_XTA = `// Café
chan push;
int[0,3] visits;
process Door() {
  clock x;
  state shut, open { x <= 5 };
  init shut;
  trans shut -> open { sync push?; assign x = 0; },
    open -> shut { guard x >= 2 && visits > 0; };
}
process Visitor() {
  state here;
  init here;
  trans here -> here { guard visits < 3; sync push!; assign visits++; };
}
system Door, Visitor;
`;

export const DOOR_Q = `/* It opens
   three times. */
E<> Door.open && \\
  visits == 3

// expect: invalid
A[] not deadlock
Door.open --> Door.shut // at last
`;

export const DOOR_TCK = `# Café
# query: E<> Door.open && visits == 3
# expect: invalid
# query: A[] not deadlock
# query: Door.open --> Door.shut
system:door
event:push
event:tau
clock:1:x
int:1:0:3:0:visits
process:Door
location:Door:shut{initial:}
location:Door:open{invariant: x<=5 : labels: draught,light}
edge:Door:shut:open:push{do: x=0}
edge:Door:open:shut:tau{provided: x>=2 && visits>0}
process:Visitor
location:Visitor:here{initial: : labels: waiting}
edge:Visitor:here:here:push{provided: visits<3 : do: visits=visits+1}
sync:Visitor@push:Door@push
`;

export const DOOR_VERDICTS = ['valid', 'invalid', 'valid'];

/** Options under which the library finds these files. */
export const among = (files, file) => ({ file, readFile: path => files[path.replaceAll('\\', '/')] });

/** The text that a diagnostic on one line covers. */
export const under = (text, { line, column, endColumn }) =>
    text.split(/\r\n?|\n/)[line - 1].slice(column - 1, endColumn - 1);
