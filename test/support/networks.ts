import { mutationsOf } from './mutations.ts';

/** A network with one of each kind of name. */
export const BUS = `#define DELAY 4
CLOCKS: {z}
NETWORK: {
  const int N = 1 + 1;
  typedef int[1, N] id_t;
  typedef struct { id_t from; bool acked[2]; } frame_t;
  frame_t last = { 1, { false, false } };
  int[0, 9] sent;
  chan begin[id_t];
  broadcast chan done;

  void note(id_t who) {
    int count = sent + 1;
    last.from = who;
    sent = count % 9;
  }

  process Station(const id_t me) {
    clock x;
    const int PAUSE = 2 * me;
    state idle, sending { x <= DELAY };
    init idle;
    trans
      idle -> sending { guard x >= PAUSE; sync begin[me]!; assign x = 0; },
      sending -> idle { sync done?; };
  }

  process Bus() {
    clock x;
    state free, busy { x <= 3 };
    init free;
    trans
      free -> busy { select who : id_t; sync begin[who]?; assign x = 0, note(who); },
      busy -> free { guard x >= 3; sync done!; };
  }
  system Station, Bus;
}
EQUATIONS: {
  1: nu Alone = \\AG(forall (i : id_t) (Station(i).sending -> Bus.busy && last.from == i))
  2: nu Quick = \\AG(Station(1).sending -> Soon[z])
  3: mu Soon = \\AF(Station(1).idle && z <= DELAY)
}
`;

export const GATE_XML = `<?xml version="1.0"?>
<nta>
<declaration>const int LIMIT = 2 + 3; chan go; int[0,3] n;</declaration>
<template><name>Gate</name><declaration>clock x;</declaration>
<location id="a"><name>open</name></location>
<location id="b"><name>shut</name><label kind="invariant">x &lt;= LIMIT</label></location>
<init ref="a"/>
<transition><source ref="a"/><target ref="b"/>
<label kind="guard">n &lt; 3 &amp;&amp; x &gt;= LIMIT</label><label kind="synchronisation">go?</label><label kind="assignment">x = 0</label></transition>
</template>
<template><name>Train</name><location id="c"/><init ref="c"/>
<transition><source ref="c"/><target ref="c"/><label kind="synchronisation">go!</label></transition></template>
<system>system Gate, Train;</system>
<queries><query><formula>A[] Gate.shut imply Gate.x &lt;= LIMIT</formula></query></queries>
</nta>
`;

const SPARES =
    String.raw`( ) [ ] { } , ; : . ? ! -> = == - ++ & && ' " /* // \AG \forall \ # 0 -1 1.5 99999999999 x N id_t Station int clock chan const
void struct typedef urgent scalar process state init trans select sync system forall sum if else for while return not deadlock nu NETWORK`.split(
        /\s/
    );

export const damaged = (...texts) => mutationsOf(texts, SPARES);
