// V8's CPU profiles: as a .cpuprofile, or in pieces among the events of a performance trace.
import * as z from "zod";
import { JsonScanner, parseRaw, type RawJson } from "../sourcemap/json-scanner";
import { getOrCreate } from "../util/collections";
import { isList, outlineJson } from "./json-document";

const nodeSchema = z.object({
  id: z.number(),
  callFrame: z.object({
    functionName: z.string().default(""),
    url: z.string().default(""),
    lineNumber: z.int().default(-1),
    columnNumber: z.int().default(-1),
  }),
  // A profile lists children, and a trace names the parent.
  children: z.array(z.number()).default([]),
  parent: z.number().optional(),
});
const numbers = z.array(z.number()).default([]);
const profileSchema = z.object({ nodes: z.array(nodeSchema).default([]), samples: numbers, timeDeltas: numbers });
const chunkSchema = z.object({
  pid: z.number(),
  id: z.union([z.string(), z.number()]).optional(),
  args: z.object({ data: z.object({ cpuProfile: profileSchema.optional(), timeDeltas: numbers }) }),
});
type Profile = z.output<typeof profileSchema>;

/** A function, as it was called by way of the nodes above it. Its place is where it starts, counted from 0. */
export interface CallNode {
  frame: Profile["nodes"][number]["callFrame"];
  selfMs: number;
  children: CallNode[];
}

/** The root of each thread's tree of calls. */
export function readCallTrees(json: RawJson): CallNode[] {
  const events = isList(json) ? json : outlineJson(json).fields.get("traceEvents");
  const profiles = events ? profilesAmong(events) : [profileSchema.parse(parseRaw(json))];
  return profiles.flatMap(treesOf);
}

/** A trace can be hundreds of megabytes, so its events are parsed one by one. */
function profilesAmong(events: RawJson): Profile[] {
  const profiles = new Map<string, Profile>();
  const scanner = new JsonScanner(events);
  scanner.eachItem(() => {
    const event = parseRaw(scanner.raw()) as { name?: string } | null;
    if (event?.name !== "ProfileChunk" && event?.name !== "CpuProfile") return;
    const { pid, id, args } = chunkSchema.parse(event);
    const { nodes = [], samples = [], timeDeltas = [] } = args.data.cpuProfile ?? {};
    const whole = getOrCreate(profiles, `${pid} ${id}`, (): Profile => ({ nodes: [], samples: [], timeDeltas: [] }));
    for (const node of nodes) whole.nodes.push(node);
    for (const sample of samples) whole.samples.push(sample);
    for (const delta of [...timeDeltas, ...args.data.timeDeltas]) whole.timeDeltas.push(delta);
  });
  return [...profiles.values()];
}

function treesOf({ nodes, samples, timeDeltas }: Profile): CallNode[] {
  const byId = new Map<number, CallNode>();
  const parents = new Map<number, number>();
  for (const { id, callFrame, children, parent } of nodes) {
    byId.set(id, { frame: callFrame, selfMs: 0, children: [] });
    if (parent !== undefined) parents.set(id, parent);
    for (const child of children) parents.set(child, id);
  }

  // A sample lasts until the next. V8 writes some out of order, with negative deltas.
  let clock = 0;
  const timed = samples.map((id, index) => ({ id, at: (clock += timeDeltas[index] ?? 0) })).sort((a, b) => a.at - b.at);
  for (const [index, { id, at }] of timed.entries()) {
    const node = byId.get(id);
    if (node) node.selfMs += ((timed[index + 1]?.at ?? at) - at) / 1000;
  }

  const roots: CallNode[] = [];
  for (const [id, node] of byId) (byId.get(parents.get(id) ?? NaN)?.children ?? roots).push(node);
  return roots;
}
