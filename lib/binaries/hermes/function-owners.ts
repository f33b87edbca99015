import { type Layout, mappedTo, type Owner, provenFor, sourceOf } from "../../formats/layout";
import type { SourceMap } from "../../sourcemap/types";
import { sourcesOfModules } from "../../toolchains/metro/module-sources";
import { type HermesBytecode, type HermesFunction, stringOf } from "./bytecode";
import type { CompiledModule, CompiledTable } from "./module-table";
import type { References } from "./references";

/** A piece of a function's body. It starts where the one before ends; places count from the start of the body. */
export interface Stretch {
  end: number;
  owner: Owner;
}

export interface FunctionOwners {
  /** By function, whose its header, name and body are. */
  owners: Owner[];
  /** The bodies that hold the code of several owners, as the global function's does, by function. */
  mixed: Map<number, Stretch[]>;
  /** By function, 1 if mappings own all of its body, as they do most. */
  areAllMapped: Uint8Array;
}

const NONE = -1;

/** An owner as a user of strings and literals, for which it is all one how its code is known to be its own. */
export const asUser = (owner: Owner): Owner => (owner < 0 ? owner : provenFor(sourceOf(owner)));

/**
 * A function is of the source that its mappings name. One without mappings is of the module that defines it, or else
 * of the function that makes it. The layout learns which source each module is.
 */
export function findFunctionOwners(
  bytecode: HermesBytecode,
  references: References,
  table: CompiledTable | null,
  map: SourceMap | null,
  layout: Layout,
  gap: Owner,
): FunctionOwners {
  const { functions, globalFunction } = bytecode;
  const { firstSources, areMixed, areAllMapped, taken } = sourcesOfFunctions(functions, map);
  const { order, makers } = treeOfClosures(bytecode, references);
  const modules = table?.modules ?? [];

  const moduleOf = new Int32Array(functions.length).fill(NONE);
  modules.forEach(({ factory }, module) => (moduleOf[factory] = module));
  const mapped = modules.map((): number | undefined => undefined);
  for (const index of order) {
    if (moduleOf[index] === NONE && makers[index] !== NONE) moduleOf[index] = moduleOf[makers[index]];
    if (moduleOf[index] !== NONE && firstSources[index] !== NONE) mapped[moduleOf[index]] ??= firstSources[index];
  }
  const described = modules.map((module, index) =>
    mapped[index] === undefined ? { ...module, isData: isData(module, bytecode, references) } : module,
  );
  layout.moduleSources = sourcesOfModules(described, mapped, taken, layout, map);
  const moduleOwnerOf = (index: number): Owner =>
    moduleOf[index] === NONE ? gap : provenFor(layout.moduleSources[moduleOf[index]]);

  const owners = functions.map((_, index) =>
    firstSources[index] === NONE || index === globalFunction ? moduleOwnerOf(index) : provenFor(firstSources[index]),
  );
  for (const index of order) {
    const maker = makers[index];
    if (owners[index] === gap && maker !== NONE && !areMixed[maker]) owners[index] = owners[maker];
  }

  const mixed = new Map<number, Stretch[]>();
  functions.forEach((each, index) => {
    if (index === globalFunction) mixed.set(index, withCalls(stretchesOf(each, map, gap), modules, layout));
    else if (areMixed[index]) mixed.set(index, stretchesOf(each, map, moduleOwnerOf(index)));
  });
  return { owners, mixed, areAllMapped };
}

/** By function, the first source that its mappings name, and whether they name another. */
function sourcesOfFunctions(
  functions: readonly HermesFunction[],
  map: SourceMap | null,
): { firstSources: Int32Array; areMixed: Uint8Array; areAllMapped: Uint8Array; taken: Set<number | undefined> } {
  const firstSources = new Int32Array(functions.length).fill(NONE);
  const areMixed = new Uint8Array(functions.length);
  const areAllMapped = new Uint8Array(functions.length);
  const taken = new Set<number | undefined>();
  if (!map) return { firstSources, areMixed, areAllMapped, taken };
  const { column, source } = map.mappings;
  const count = map.mappings.firstFrom(1, 0);
  let mapping = map.mappings.firstFrom(0, 0);
  for (let index = 0; index < functions.length; index++) {
    const end = functions[index].virtualOffset + functions[index].size;
    if (mapping < count && column[mapping] === functions[index].virtualOffset) areAllMapped[index] = 1;
    for (; mapping < count && column[mapping] < end; mapping++) {
      if (source[mapping] < 0) areAllMapped[index] = 0;
      if (source[mapping] < 0 || source[mapping] === firstSources[index]) continue;
      if (firstSources[index] === NONE) firstSources[index] = source[mapping];
      else areMixed[index] = 1;
      taken.add(source[mapping]);
    }
  }
  return { firstSources, areMixed, areAllMapped, taken };
}

/** The functions that the global one leads to, each after the one that makes it. */
function treeOfClosures(
  { functions, globalFunction }: HermesBytecode,
  { firstOf, role, target }: References,
): { order: number[]; makers: Int32Array } {
  const makers = new Int32Array(functions.length).fill(NONE);
  const order = functions[globalFunction] ? [globalFunction] : [];
  const followed = new Set([NONE]);
  for (const maker of order) {
    const { body } = functions[maker];
    if (followed.has(body)) continue;
    followed.add(body);
    for (let at = firstOf[body]; at < firstOf[body + 1]; at++) {
      if (role[at] !== "function" || makers[target[at]] !== NONE || target[at] === globalFunction) continue;
      makers[target[at]] = maker;
      order.push(target[at]);
    }
  }
  return { order, makers };
}

/** JSON becomes `module.exports = …`, with no dependency and no function. An empty module does not even do that. */
function isData(module: CompiledModule, bytecode: HermesBytecode, { firstOf, role, target }: References): boolean {
  const { body } = bytecode.functions[module.factory];
  if (module.dependencies.length || module.asset || body === NONE) return false;
  const last = firstOf[body + 1] - 1;
  return (
    last >= firstOf[body] &&
    role[last] === "string" &&
    stringOf(bytecode, target[last], "exports".length + 1) === "exports" &&
    !role.slice(firstOf[body], last).includes("function")
  );
}

/** A body cut at its mappings. What they do not own is `unmapped`'s. */
function stretchesOf({ virtualOffset, size }: HermesFunction, map: SourceMap | null, unmapped: Owner): Stretch[] {
  const stretches: Stretch[] = [];
  let owner = unmapped;
  if (map) {
    const { mappings } = map;
    const last = mappings.firstFrom(0, virtualOffset + size);
    for (let index = mappings.firstFrom(0, virtualOffset); index < last; index++) {
      const next = mappings.source[index] < 0 ? unmapped : mappedTo(mappings.source[index]);
      if (next !== owner) stretches.push({ end: mappings.column[index] - virtualOffset, owner });
      owner = next;
    }
  }
  return [...stretches, { end: size, owner }];
}

/** Gives each module its own `__d` call, whatever the mappings say there. */
function withCalls(stretches: readonly Stretch[], modules: readonly CompiledModule[], layout: Layout): Stretch[] {
  const result: Stretch[] = [];
  let next = 0;
  modules.forEach(({ call }, index) => {
    for (; stretches[next].end < call.start; next++) result.push(stretches[next]);
    result.push({ end: call.start, owner: stretches[next].owner });
    result.push({ end: call.end, owner: provenFor(layout.moduleSources[index]) });
    while (stretches[next].end < call.end) next++;
  });
  return [...result, ...stretches.slice(next)];
}
