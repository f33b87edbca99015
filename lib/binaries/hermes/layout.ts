import { Layout, type Owner } from "../../formats/layout";
import type { SourceMap } from "../../sourcemap/types";
import { claimFunction } from "../function-layout";
import { NOBODY, type Sharing } from "../sharing";
import type { HermesBytecode } from "./bytecode";
import { findFunctionOwners, type FunctionOwners } from "./function-owners";
import type { CompiledTable } from "./module-table";
import type { References } from "./references";
import { type Holdings, holdingsOf, TableUses } from "./table-uses";

/** A file of bytecode, read as far as that is possible without its map. */
export interface HermesProgram {
  bytecode: HermesBytecode;
  references: References;
  table: CompiledTable | null;
}

interface Owned {
  /** Still empty, but it knows all sources. */
  layout: Layout;
  functionOwners: FunctionOwners;
  holdings: Map<Owner, Holdings>;
}

export function findOwners(
  { bytecode, references, table }: HermesProgram,
  map: SourceMap | null,
  gapReason: string,
): Owned {
  const layout = new Layout(map?.sources.map((source) => source.name));
  const functionOwners = findFunctionOwners(bytecode, references, table, map, layout, layout.reason(gapReason));
  return { layout, functionOwners, holdings: holdingsOf(bytecode, references, functionOwners) };
}

/** What one module uses is its own, and what several use is split evenly among them. */
export function layOutHermes(program: HermesProgram, map: SourceMap | null, gapReason: string): Layout {
  const { bytecode, references } = program;
  const { layout, functionOwners, holdings } = findOwners(program, map, gapReason);
  const uses = new TableUses(bytecode, references);
  for (const [user, held] of holdings) uses.add(user, held);
  const { sharing } = uses;

  const { code, bodies, tables } = bytecode;
  forEachRun(sharing.sets, 0, code.start, (set, start, end) => sharing.weigh(set, end - start));
  bodies.forEach(({ offset }, body) => sharing.weigh(sharing.sets[code.start + body], endOf(bytecode, body) - offset));

  for (const { name, start, end } of tables.filter((table) => table.start < code.start)) {
    const unused = layout.reason(`Hermes ${name}`);
    forEachRun(sharing.sets, start, end, (set, _, runEnd) =>
      set === NOBODY ? layout.claim(runEnd, unused) : sharing.claim(layout, set, runEnd),
    );
  }
  claimBodies(layout, bytecode, functionOwners, sharing, map);
  claimFunctionInfo(layout, bytecode, functionOwners);
  for (const { name, end } of tables) layout.claim(end, layout.reason(`Hermes ${name}`));
  return layout;
}

function forEachRun(
  sets: Int32Array,
  from: number,
  to: number,
  visit: (set: number, start: number, end: number) => void,
): void {
  for (let start = from, end = from; start < to; start = end) {
    const set = sets[start];
    while (end < to && sets[end] === set) end++;
    visit(set, start, end);
  }
}

/** The end of a body with its jump tables. Where a function was lost, the bytes after a body may be that one's. */
function endOf({ bodies, code, damagedEntries }: HermesBytecode, body: number): number {
  if (damagedEntries) return bodies[body].offset + bodies[body].size;
  return bodies[body + 1]?.offset ?? code.end;
}

function claimBodies(
  layout: Layout,
  bytecode: HermesBytecode,
  { owners, mixed }: FunctionOwners,
  sharing: Sharing,
  map: SourceMap | null,
): void {
  const { functions, bodies, code } = bytecode;
  const unknown = layout.reason("Hermes code of no function");
  const indexes = new Int32Array(bodies.length);
  functions.forEach((each, index) => bodies[each.body] === each && (indexes[each.body] = index));

  bodies.forEach(({ offset, size, virtualOffset }, body) => {
    const index = indexes[body];
    const set = sharing.sets[code.start + body];
    const stretches = mixed.get(index);
    layout.claim(offset, unknown);
    if (sharing.isShared(set)) return sharing.claim(layout, set, endOf(bytecode, body));
    if (stretches) for (const { end, owner } of stretches) layout.claim(offset + end, owner);
    else if (map) claimFunction(layout, map.mappings, { line: 0, column: virtualOffset }, offset + size, owners[index]);
    layout.claim(endOf(bytecode, body), owners[index]);
  });
  layout.claim(code.end, unknown);
}

/** Each function's info reaches to the next one's. They are written in the order of the functions. */
function claimFunctionInfo(layout: Layout, { functions, infoEnd }: HermesBytecode, { owners }: FunctionOwners): void {
  let owner = layout.reason("Hermes function info");
  functions.forEach(({ infoOffset }, index) => {
    if (infoOffset < layout.length || infoOffset > infoEnd) return;
    layout.claim(infoOffset, owner);
    owner = owners[index];
  });
  layout.claim(infoEnd, owner);
}
