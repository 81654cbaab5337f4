// A reference lab with one analyser, which takes specimens in order of arrival and sends each result back.
// node reference-lab.mjs NAME ADDRESS [KEY_FILE]
import { decode, encode } from "@msgpack/msgpack";
import { NEVER, serve } from "./federate.mjs";

const MINUTE = 60_000;

class ReferenceLab {
  now = 0;
  cases = []; // in order of arrival, which is also the order of finishing
  finished = 0;

  constructor({ setting, parameters }) {
    if (!(parameters.minutes > 0)) throw new Error("give this federate a key such as minutes: 10");
    this.setting = setting;
    this.runTime = Math.round(parameters.minutes * MINUTE);
  }

  advance(inbox, until) {
    const outbox = [];
    for (const [, , kind, , due, payload] of inbox) {
      if (kind !== "specimen") throw new Error(`a reference lab takes no ${kind}`);
      this.runBefore(due, outbox);
      this.now = due;
      const started = Math.max(due, this.cases.at(-1)?.ends ?? 0);
      this.cases.push({ specimen: decode(payload), entered: due, started, ends: started + this.runTime });
    }
    this.runBefore(until, outbox);
    return { outbox, nextEvent: this.cases[this.finished]?.ends ?? NEVER };
  }

  runBefore(time, outbox) {
    const { name, links } = this.setting;
    while (this.cases[this.finished]?.ends < time) {
      const { specimen, ends } = this.cases[this.finished++];
      this.now = ends;
      if (Object.hasOwn(links, specimen.source)) {
        const result = encode({ ...specimen, outcome: "reported" });
        outbox.push([name, specimen.source, "result", ends, ends + links[specimen.source], result]);
      }
    }
  }

  finish() {
    const { cases, finished, setting } = this;
    const specimen = cases.map(({ specimen }) => `${specimen.source}/${specimen.origin}/${specimen.number}`);
    const entered = cases.map((each) => each.entered);
    const left = cases.map((each, index) => (index < finished ? each.ends : null));
    const none = cases.map(() => 0);
    const tables = {
      visits: { specimen, entered, left, lab_done: left, outcome: left.map((time) => (time === null ? null : "reported")) },
      stages: {
        specimen,
        stage: cases.map(() => "analyser"),
        start: entered,
        end: left,
        wait_staff: none,
        wait_machine: cases.map((each) => (each.started < setting.end ? each.started - each.entered : 0)),
        wait_batch: none,
      },
    };
    return { created: 0, finished, held: cases.slice(finished).length, tables };
  }
}

const [name, address, keyFile] = process.argv.slice(2);
if (!address) {
  console.error("usage: node reference-lab.mjs NAME ADDRESS [KEY_FILE]");
  process.exit(2);
}
try {
  await serve({ name, address, keyFile, build: (setup) => new ReferenceLab(setup) });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
