// Metro's `__d(factory, id, dependencies)` and `__r(id)` calls, as they are compiled into the global function.
import type { ModuleTable, TableAsset, TableModule } from "../../formats/module-table";
import { assetOfRecord } from "../../toolchains/metro/asset";
import type { DefinedModule } from "../../toolchains/metro/module-sources";
import { type HermesBytecode, type HermesFunction, type Span, stringOf } from "./bytecode";
import { type Constant, ConstantReader, fieldOf, isLiteral, type Literal } from "./constants";
import { readLiterals, shapeOf } from "./literals";
import { operandAt } from "./opcodes";

export interface CompiledModule extends DefinedModule {
  /** The index of its function. */
  factory: number;
  /** Its `__d` call, from the start of the global function's body. */
  call: Span;
}

export type CompiledTable = ModuleTable<CompiledModule>;

const LONGEST_ASSET_FACTORY = 300;
// A field that only an asset's record has.
const ASSET_FIELD = "httpServerLocation";
const FIRST_FIELDS = 8;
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
  addAssets(table, bytecode, reader);
  return table;
}

function addAssets({ modules }: CompiledTable, bytecode: HermesBytecode, reader: ConstantReader): void {
  const assetField = bytecode.strings.findIndex(
    ({ bytes }, id) => bytes === ASSET_FIELD.length && stringOf(bytecode, id, bytes) === ASSET_FIELD,
  );
  if (assetField < 0) return;
  for (const module of modules) {
    const factory = bytecode.functions[module.factory];
    // An asset needs at most the registry.
    const isSmall = module.dependencies.length <= 1 && factory.size <= LONGEST_ASSET_FACTORY;
    if (isSmall && namesField(factory, assetField, bytecode)) module.asset = assetIn(factory, reader);
  }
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
function dependenciesIn(list: Literal): TableModule["dependencies"] {
  const { keys, values } = list;
  const paths = fieldOf(list, "paths");
  const lazy = isLiteral(paths) ? new Set(paths.keys) : undefined;
  const ids = keys
    ? [...values.keys()].sort((a, b) => Number(keys[a]) - Number(keys[b]) || 0).map((at) => values[at])
    : values;
  return ids.filter(isId).map((id) => ({ id: String(id), isLazy: lazy?.has(String(id)) ?? false }));
}

/** Whether a function names a field, alone or among an object's first. That is far quicker to see than what it does. */
function namesField({ offset, size, body }: HermesFunction, field: number, bytecode: HermesBytecode): boolean {
  const { view, opcodes } = bytecode;
  let isNamed = false;
  const visitor = { string: (id: number): void => void (isNamed ||= id === field) };
  for (let at = offset; body >= 0 && at < offset + size;) {
    const opcode = opcodes[view.getUint8(at)];
    if (!opcode || at + opcode.length > offset + size) break;
    const [pointer] = opcode.pointers;
    const target = pointer ? operandAt(view, at, pointer) : 0;
    if (pointer?.role === "string") visitor.string(target);
    if (pointer?.role === "keys") readLiterals(bytecode, "keys", target, FIRST_FIELDS, visitor);
    const shape = pointer?.role === "shape" ? shapeOf(bytecode, target) : null;
    if (shape) readLiterals(bytecode, "keys", shape.keys, FIRST_FIELDS, visitor);
    at += opcode.length;
  }
  return isNamed;
}

function assetIn(factory: HermesFunction, reader: ConstantReader): TableAsset | undefined {
  const literals: Literal[] = [];
  reader.read(factory, { literal: (literal) => literals.push(literal) });
  const record = literals.find(({ keys }) => keys?.includes(ASSET_FIELD));
  return (
    record &&
    assetOfRecord((name) => {
      const value = fieldOf(record, name);
      return isLiteral(value) ? value.values : value;
    })
  );
}
