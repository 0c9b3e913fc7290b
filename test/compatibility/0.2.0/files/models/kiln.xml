<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>// A kiln at 900 °C, and its potter.
const int FIRING = 5;
chan light;
int[0, 3] pots;</declaration>
  <template>
    <name>Kiln</name>
    <declaration>clock t;</declaration>
    <location id="cool" x="0" y="0"><name x="-20" y="-30">Cool</name></location>
    <location id="hot" x="200" y="0">
      <name x="190" y="-30">Hot</name>
      <label kind="invariant" x="180" y="20">t &lt;= FIRING</label>
    </location>
    <init ref="cool"/>
    <transition>
      <source ref="cool"/><target ref="hot"/>
      <label kind="synchronisation" x="80" y="-40">light?</label>
      <label kind="assignment" x="80" y="-20">t = 0</label>
    </transition>
    <transition>
      <source ref="hot"/><target ref="cool"/>
      <label kind="guard" x="80" y="70">t &gt; 2</label>
      <nail x="100" y="60"/>
    </transition>
  </template>
  <template>
    <name>Potter</name>
    <location id="wheel" x="0" y="0"><name>Wheel</name></location>
    <init ref="wheel"/>
    <transition>
      <source ref="wheel"/><target ref="wheel"/>
      <label kind="select">batch : int[1, 2]</label>
      <label kind="guard">pots == 0</label>
      <label kind="synchronisation">light!</label>
      <label kind="assignment">pots = batch</label>
    </transition>
  </template>
  <system>system Kiln, Potter;</system>
  <queries>
    <query><formula>A[] Kiln.Hot imply Kiln.t &lt;= 4</formula><comment>expect: invalid</comment></query>
    <query><formula>E&lt;&gt; pots == 2</formula><comment/></query>
    <query><formula>Kiln.Hot --&gt; Kiln.Cool</formula><comment/></query>
    <query><formula>sup{Kiln.Hot}: Kiln.t, pots</formula><comment/></query>
    <query><formula>Pr[&lt;=9](&lt;&gt; Kiln.Hot)</formula><comment>Refused.</comment></query>
  </queries>
</nta>
