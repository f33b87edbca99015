import type { BuildReader } from "../../analysis/build-reader";
import type { BuildFile } from "../../formats/build-file";
import { type CallNode, readCallTrees } from "../../formats/cpu-profile";
import { jsonTextOf } from "../../formats/json-document";
import { moduleKeyOf } from "../../report/module-keys";
import { ownerOf } from "../../report/owners";
import { UNATTRIBUTED } from "../../report/tree-steps";
import { JsonSyntaxError } from "../../sourcemap/json-scanner";
import { getOrCreate, groupBy, reachable, sumOf } from "../../util/collections";
import { InputError } from "../../util/input-error";
import { findOwners, type FrameOwner, keyOf } from "./frame-owners";

export interface FunctionTime {
  name: string;
  /** The file of the build, or else the URL of a script that is not in it. */
  file: string;
  module: string | null;
  line: number | null;
  /** Its package or workspace, or a label in brackets. */
  package: string;
  /** In its own code, and in the built-in functions that it called. */
  selfMs: number;
  /** With all that it called. */
  totalMs: number;
}

/** Each list has the longest time first. */
export interface CpuTime {
  scriptMs: number;
  /** Compiling, styles, layout and collecting garbage, which no script is charged for. */
  engineMs: number;
  packages: { name: string; selfMs: number }[];
  modules: { path: string; key: string; file: string; package: string; selfMs: number }[];
  functions: FunctionTime[];
  warnings: string[];
}

const ENGINE_FRAMES = ["(program)", "(garbage collector)"];
const IDLE_FRAME = "(idle)";

const longestFirst = (a: { selfMs: number }, b: { selfMs: number }): number => b.selfMs - a.selfMs;
const selfTimeOf = (rows: { selfMs: number }[]): number => sumOf(rows, (row) => row.selfMs);
const packageOf = ({ module }: FrameOwner): string => (module ? ownerOf(module).name : UNATTRIBUTED);

/** Adds up profiles by package, module and original function. One that cannot be read is a warning, unless all are. */
export async function cpuTimeOf(reader: BuildReader, profiles: readonly BuildFile[]): Promise<CpuTime> {
  const warnings: string[] = [];
  const roots: CallNode[] = [];
  for (const file of profiles) {
    const trees = readProfile(await file.read());
    if (typeof trees === "string") warnings.push(`${file.path} cannot be read: ${trees}.`);
    else for (const tree of trees) roots.push(tree);
  }
  if (!roots.length)
    throw new InputError(warnings[0] ?? "There is no CPU profile. Give a .cpuprofile or a DevTools trace.");

  const nodes = [...reachable(roots, (node) => node.children)];
  const frames = new Map(nodes.filter(({ frame }) => frame.url).map(({ frame }) => [keyOf(frame), frame]));
  const { owners, misfits } = await findOwners(reader, [...frames.values()]);
  for (const path of misfits)
    warnings.push(`The profile was recorded on other code than this build's ${path}, so that time is in no module.`);

  const { rows, engineMs } = addUp(roots, owners);
  const timed = [...rows].filter(([, { selfMs }]) => selfMs > 0);
  const functions = [...rows.values()].filter(({ totalMs }) => totalMs > 0).sort(longestFirst);
  const inModules = timed.flatMap(([{ module, file }, row]) =>
    module ? [{ path: module.path, key: moduleKeyOf(module), file, package: row.package, selfMs: row.selfMs }] : [],
  );
  return {
    scriptMs: selfTimeOf(functions),
    engineMs,
    packages: [...groupBy(functions, (row) => row.package)]
      .map(([name, group]) => ({ name, selfMs: selfTimeOf(group) }))
      .filter(({ selfMs }) => selfMs > 0)
      .sort(longestFirst),
    modules: [...groupBy(inModules, ({ key, file }) => `${file}\n${key}`).values()]
      .map((group) => ({ ...group[0], selfMs: selfTimeOf(group) }))
      .sort(longestFirst),
    functions,
    warnings,
  };
}

/** Its trees of calls, or what is wrong with it. */
function readProfile(bytes: Uint8Array): CallNode[] | string {
  try {
    const trees = readCallTrees(jsonTextOf(bytes));
    return trees.length ? trees : "it holds no JavaScript samples";
  } catch (error) {
    if (error instanceof JsonSyntaxError || error instanceof SyntaxError) return "it is not valid JSON";
    if (error instanceof Object && "issues" in error) return "it is no CPU profile or DevTools trace";
    throw error;
  }
}

function addUp(
  roots: CallNode[],
  owners: Map<string, FrameOwner>,
): { rows: Map<FrameOwner, FunctionTime>; engineMs: number } {
  const rows = new Map<FrameOwner, FunctionTime>();
  const rowOf = (owner: FrameOwner): FunctionTime =>
    getOrCreate(rows, owner, () => ({
      ...owner,
      module: owner.module?.path ?? null,
      package: packageOf(owner),
      selfMs: 0,
      totalMs: 0,
    }));
  // A function that is already on the stack is not entered again, so that recursion counts once in its total.
  const onStack = new Set<FunctionTime>();
  const steps: ({ node: CallNode; caller?: FunctionTime } | { leave: FunctionTime; since: number })[] = roots.map(
    (node) => ({ node }),
  );
  let [scriptMs, engineMs] = [0, 0];
  for (let step = steps.pop(); step; step = steps.pop()) {
    if ("leave" in step) {
      step.leave.totalMs += scriptMs - step.since;
      onStack.delete(step.leave);
      continue;
    }
    const { frame, selfMs, children } = step.node;
    const owner = owners.get(keyOf(frame));
    const row = owner ? rowOf(owner) : step.caller;
    if (row && !onStack.has(row)) {
      onStack.add(row);
      steps.push({ leave: row, since: scriptMs });
    }
    if (row && !ENGINE_FRAMES.includes(frame.functionName)) {
      row.selfMs += selfMs;
      scriptMs += selfMs;
    } else if (frame.functionName !== IDLE_FRAME) engineMs += selfMs;
    for (const node of children) steps.push({ node, caller: row });
  }
  return { rows, engineMs };
}
