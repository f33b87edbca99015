import fc from "fast-check";
import { expect, test } from "vitest";
import { chunk, filesOf, readerOf, reportOf } from "@/test/support/fixtures";
import { profilesOf } from "../../report/visit";
import { cpuTimeOf } from "./cpu-time";

const APP = chunk("app.js", ["src/walk.js", "function w(){w()}", "function walk() { walk(); }"]);
const WALK = { functionName: "w", url: "http://shop.test/app.js?v=1", lineNumber: 0, columnNumber: 10 };
const builtIn = (functionName: string) => ({ functionName, url: "", lineNumber: -1, columnNumber: -1 });
const NODES = [
  { id: 1, callFrame: builtIn("(root)"), children: [2, 5, 6] },
  { id: 2, callFrame: WALK, children: [3] },
  { id: 3, callFrame: WALK, children: [4] },
  { id: 4, callFrame: builtIn("appendChild") },
  { id: 5, callFrame: builtIn("(idle)") },
  { id: 6, callFrame: builtIn("(garbage collector)") },
];
const timeOf = async (profile: object | string) =>
  cpuTimeOf(await readerOf(APP), filesOf({ "run.cpuprofile": profile }));
const traceOf = (samples: number[], timeDeltas: number[]) =>
  samples.map((sample, index) => ({
    name: "ProfileChunk",
    ph: "P",
    pid: 1,
    tid: 1,
    ts: 0,
    id: "0x1",
    args: { data: { cpuProfile: { nodes: index ? [] : NODES, samples: [sample] }, timeDeltas: [timeDeltas[index]] } },
  }));

test("recursion counts once, a built-in counts for its caller, and idling for nobody", async () => {
  const time = await timeOf({
    nodes: NODES,
    samples: [2, 3, 4, 5, 6, 5],
    timeDeltas: [0, 1000, 2000, 4000, 8000, 16_000],
  });
  expect(time).toMatchObject({ scriptMs: 7, engineMs: 16, functions: [{ name: "walk", selfMs: 7, totalMs: 7 }] });
});

test("a trace in pieces reads as the whole profile, with samples out of order too", async () => {
  const sample = fc.tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: -500, max: 3000 }));
  await fc.assert(
    fc.asyncProperty(fc.array(sample, { minLength: 1 }), async (pairs) => {
      const [samples, timeDeltas] = [0, 1].map((field) => pairs.map((pair) => pair[field]));
      const whole = await timeOf({ nodes: NODES, samples, timeDeltas });
      expect(await timeOf({ traceEvents: traceOf(samples, timeDeltas) })).toEqual(whole);
      expect(whole.scriptMs).toBeGreaterThanOrEqual(0);
    }),
    { numRuns: 25 },
  );
});

test("a profile that cannot be used is named, with the cause", async () => {
  await expect(timeOf('{"nodes":[{"id"')).rejects.toThrow("run.cpuprofile cannot be read: it is not valid JSON");
  await expect(timeOf({ nodes: [1] })).rejects.toThrow("no CPU profile");
  await expect(timeOf({ traceEvents: [] })).rejects.toThrow("no JavaScript samples");
});

test("profiles do not ship, and an app's own graph of nodes does", async () => {
  const events = traceOf([2], [1]);
  const saved = {
    "a.json": { nodes: NODES },
    "b.json": events,
    "c.json": { metadata: { source: "DevTools" }, traceEvents: events },
  };
  const report = await reportOf({ ...APP, ...saved, "graph.json": { nodes: [{ id: 1 }], startTime: 0 } });
  expect(profilesOf(report)).toEqual(Object.keys(saved));
});
