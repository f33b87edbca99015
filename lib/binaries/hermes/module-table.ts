// Metro's `__d(factory, id, dependencies)` and `__r(id)` calls, as they are compiled into the global function.
import type { ModuleTable, TableAsset, TableModule } from "../../formats/module-table";
import { assetOfRecord } from "../../toolchains/metro/asset";
import type { DefinedModule } from "../../toolchains/metro/module-sources";
import type { HermesBytecode, HermesFunction, Span } from "./bytecode";
import { type Constant, ConstantReader, isLiteral, type Literal } from "./constants";

export interface CompiledModule extends DefinedModule {
  /** The index of its function. */
  factory: number;
  /** Its `__d` call, from the start of the global function's body. */
  call: Span;
}

export type CompiledTable = ModuleTable<CompiledModule>;

const LONGEST_ASSET_FACTORY = 300;
// The require polyfill is among the first functions that the global one makes, unless it was inlined there.
const MOST_POLYFILLS = 20;

/** Null for bytecode that was not made from a Metro bundle, or whose instructions are unknown. */
export function readModuleTable(bytecode: HermesBytecode): CompiledTable | null {
  const { functions, globalFunction } = bytecode;
  if (!functions[globalFunction]) return null;
  const reader = new ConstantReader(bytecode);
  const table: CompiledTable = { prefix: "", modules: [], runs: [], hasRuntime: false };
  const polyfills: number[] = [];
  const assignment = (name: string): void => void (table.hasRuntime ||= name === "__r");

  const isRead = reader.read(functions[globalFunction], {
    assignment,
    call(callee, args, end) {
      if (typeof callee !== "object" || !callee || isLiteral(callee)) return;
      if (callee.type === "closure") polyfills.push(callee.function);
      else if (callee.name.endsWith("__r") && isId(args[0])) table.runs.push(String(args[0]));
      else if (callee.name.endsWith("__d")) {
        const start = Math.max(callee.place, table.modules.at(-1)?.call.end ?? 0);
        const module = moduleOf(args, { start, end });
        if (!module || !functions[module.factory]) return;
        table.prefix = callee.name.slice(0, -"__d".length);
        table.modules.push(module);
      }
    },
  });
  if (!isRead || !table.modules.length) return null;

  for (const polyfill of polyfills.slice(0, MOST_POLYFILLS))
    if (!table.hasRuntime && functions[polyfill]) reader.read(functions[polyfill], { assignment });
  for (const module of table.modules) {
    // An asset needs at most the registry.
    if (module.dependencies.length <= 1) module.asset = assetIn(functions[module.factory], reader);
  }
  return table;
}

const isId = (value: Constant): value is number | string => typeof value === "number" || typeof value === "string";

function moduleOf([factory, id, list, name]: Constant[], call: Span): CompiledModule | null {
  if (typeof factory !== "object" || factory?.type !== "closure" || !isId(id)) return null;
  return {
    id: String(id),
    dependencies: isLiteral(list) ? dependenciesIn(list) : [],
    idBytes: 0,
    verboseName: typeof name === "string" ? name : null,
    factory: factory.function,
    call,
  };
}

/** A list, or an object of the same items with `paths` beside them. An optional dependency that is absent is null. */
function dependenciesIn({ items }: Literal): TableModule["dependencies"] {
  const paths = items.get("paths");
  return [...items]
    .filter(([key, id]) => key !== "paths" && isId(id))
    .sort(([a], [b]) => Number(a) - Number(b))
    .map(([, id]) => ({ id: String(id), isLazy: isLiteral(paths) && paths.items.has(String(id)) }));
}

function assetIn(factory: HermesFunction, reader: ConstantReader): TableAsset | undefined {
  if (factory.size > LONGEST_ASSET_FACTORY) return undefined;
  const literals: Literal[] = [];
  reader.read(factory, { literal: (literal) => literals.push(literal) });
  const record = literals.find(({ items }) => items.has("httpServerLocation"));
  return (
    record &&
    assetOfRecord((name) => {
      const value = record.items.get(name);
      return isLiteral(value) ? [...value.items.values()] : value;
    })
  );
}
