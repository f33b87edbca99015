import { Layout, mappedTo, type Owner, sourceOf } from "../../formats/layout";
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
  uses.finish();
  const { sharing } = uses;

  const { code, bodies, tables } = bytecode;
  const runEnds = runEndsOf(sharing.sets, code.start);
  runEnds.forEach((end, run) => sharing.weigh(sharing.sets[end - 1], end - (run ? runEnds[run - 1] : 0)));
  bodies.forEach(({ offset }, body) => sharing.weigh(sharing.sets[code.start + body], endOf(bytecode, body) - offset));

  for (const end of runEnds) {
    const set = sharing.sets[end - 1];
    if (set === NOBODY) claimUnused(layout, tables, end);
    else sharing.claim(layout, set, end);
  }
  claimBodies(layout, bytecode, functionOwners, sharing, map);
  claimFunctionInfo(layout, bytecode, functionOwners);
  claimUnused(layout, tables, bytecode.view.byteLength);
  return layout;
}

/** The ends of the runs of equal sets among the first `count`. */
function runEndsOf(sets: Int32Array, count: number): number[] {
  const ends: number[] = [];
  for (let at = 1; at < count; at++) if (sets[at] !== sets[at - 1]) ends.push(at);
  ends.push(count);
  return ends;
}

/** What no code uses goes by the name of its table. */
function claimUnused(layout: Layout, tables: HermesBytecode["tables"], until: number): void {
  for (const { name, start, end } of tables)
    if (start < until && end > layout.length) layout.claim(Math.min(end, until), layout.reason(`Hermes ${name}`));
}

/** The end of a body with its jump tables. Where a function was lost, the bytes after a body may be that one's. */
function endOf({ bodies, code, damagedEntries }: HermesBytecode, body: number): number {
  if (damagedEntries) return bodies[body].offset + bodies[body].size;
  return body + 1 < bodies.length ? bodies[body + 1].offset : code.end;
}

function claimBodies(
  layout: Layout,
  bytecode: HermesBytecode,
  { owners, mixed, areAllMapped }: FunctionOwners,
  sharing: Sharing,
  map: SourceMap | null,
): void {
  const { functions, bodies, code } = bytecode;
  const unknown = layout.reason("Hermes code of no function");
  const indexes = new Int32Array(bodies.length);
  functions.forEach((each, index) => {
    if (bodies[each.body] === each) indexes[each.body] = index;
  });

  bodies.forEach(({ offset, size, virtualOffset }, body) => {
    const index = indexes[body];
    const set = sharing.sets[code.start + body];
    const stretches = mixed.get(index);
    layout.claim(offset, unknown);
    if (sharing.isShared(set)) return sharing.claim(layout, set, endOf(bytecode, body));
    if (stretches) for (const { end, owner } of stretches) layout.claim(offset + end, owner);
    else if (areAllMapped[index]) layout.claim(offset + size, mappedTo(sourceOf(owners[index])));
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
