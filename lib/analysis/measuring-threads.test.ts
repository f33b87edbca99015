import { expect, test } from "vitest";
import { bundleOf, chunk, codeOf, type Contents, filesOf, reportOf } from "@/test/support/fixtures";
import { nodeHost } from "../node/host";
import { analyze } from "./analyze";
import { type MeasuringThread, threadsWorthStarting } from "./measuring-threads";
import { ThreadMeasurer } from "./thread-measurer";

const inner = bundleOf(["one.ts", codeOf(30)], ["two.ts", codeOf(20)]);
const page = (index: number) => chunk(`page${index}.js`, [`src/page${index}.js`, codeOf(100 + index)]);
const BUILD: Contents = {
  ...chunk("chained.js", ["step.js", inner.code]),
  "step.js.map": inner.map,
  ...chunk("damaged.js", ["src/a.js", codeOf(50)]),
  "damaged.js.map": "{",
  ...Object.assign({}, ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map(page)),
  "copy/page0.js": page(0)["page0.js"],
  "logo.png": "not code",
};

/** A thread as far as the analysis can tell: all that passes to it and back is copied. */
function threadLike(answered: string[]): MeasuringThread {
  const measurer = new ThreadMeasurer({ gzip: nodeHost.gzip, fileAt: () => expect.unreachable() });
  return {
    measurer: {
      prepare: (outline) => measurer.prepare(structuredClone(outline)),
      async measure(job) {
        const measured = structuredClone(await measurer.measure(structuredClone(job)));
        answered.push(measured.path);
        return measured;
      },
    },
    lost: new Promise(() => {}),
    stop: () => void answered.push("stopped"),
  };
}

const reportWith = (start: () => MeasuringThread) =>
  analyze(filesOf(BUILD), { ...nodeHost, threads: { countFor: () => 2, start } });

test("threads change nothing in a report, and leave a chain of maps to the first", async () => {
  const answered: string[] = [];
  const report = await reportWith(() => threadLike(answered));
  expect(report).toEqual(await reportOf(BUILD));
  expect(report.files.find(({ path }) => path === "chained.js")?.map?.through).toEqual(["step.js.map"]);
  expect(answered).toEqual(expect.arrayContaining(["damaged.js", "page0.js"]));
  expect(answered).not.toContain("chained.js");
  expect(answered.slice(-2)).toEqual(["stopped", "stopped"]);
});

test("the files of a thread that dies, or cannot be started, are still measured", async () => {
  const never = () => new Promise<never>(() => {});
  const dying = () => ({
    measurer: { prepare: never, measure: never },
    lost: new Promise<void>((resolve) => setTimeout(resolve, 20)),
    stop() {},
  });
  const forbidden = () => {
    throw new Error("No threads here.");
  };
  for (const start of [dying, forbidden]) expect(await reportWith(start)).toEqual(await reportOf(BUILD));
});

test("threads start only for spare cores, and for enough work", () => {
  const counts = [
    threadsWorthStarting(500e6, 2),
    threadsWorthStarting(500e6, 8),
    threadsWorthStarting(45e6, 8),
    threadsWorthStarting(5e6, 8),
  ];
  expect(counts).toEqual([0, 6, 2, 0]);
});
