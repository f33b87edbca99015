import type { Node } from "estree";
import {
  functionCalledBy,
  type FunctionNode,
  isFunction,
  keyOf,
  lengthOf,
  literalOf,
  memberTaken,
  nameOf,
  startOf,
  walk,
} from "../../formats/estree";
import type { DeclaredExports, Table, TableRequest, TableSyntax } from "../table-syntax";

/** `__webpack_require__` is far shorter, even with its comments and the hooks for hot updates. */
const LONGEST_REQUIRE = 3000;
/** What chunks in the module and CommonJS formats export their table as. */
const EXPORTED_TABLE = /^(modules|__(webpack|rspack)_(esm_)?modules(__)?)$/;

/** webpack 4 and 5, and Rspack. A factory is `(module, exports, __webpack_require__) => {}`. */
export const webpackTables: TableSyntax = {
  findTables(parts) {
    const require = parts.map(asRequire).find(Boolean);
    const tables = parts.flatMap(
      (part) => pushedTable(part) ?? namedTable(part, require?.indexes) ?? bootstrappedTable(part) ?? [],
    );
    return { tables, linker: require?.name };
  },
  linkerOf: (factory) => nameOf(factory.params[2]),
  requestsAt,
  exportsIn,
};

/** The require function makes `{ exports: {} }`, and indexes the table and the cache by its one parameter. */
function asRequire(part: Node): { name: string; indexes: Set<string | undefined> } | undefined {
  if (part.type !== "FunctionDeclaration" || part.params.length !== 1 || lengthOf(part) > LONGEST_REQUIRE) return;
  const id = nameOf(part.params[0]);
  const indexes = new Set<string | undefined>();
  let makesModule = false;
  walk(part, (node) => {
    if (node.type === "Property" && keyOf(node) === "exports") makesModule = true;
    if (node.type === "MemberExpression" && node.computed && nameOf(node.property) === id)
      indexes.add(nameOf(node.object));
  });
  return makesModule && indexes.size > 1 ? { name: part.id.name, indexes } : undefined;
}

/** `(self.webpackChunkapp = self.webpackChunkapp || []).push([[chunkIds], table, startUp])` */
function pushedTable(part: Node): Table | undefined {
  if (part.type !== "CallExpression" || part.callee.type !== "MemberExpression" || keyOf(part.callee) !== "push")
    return;
  const [chunk] = part.arguments;
  if (chunk?.type !== "ArrayExpression" || chunk.elements[0]?.type !== "ArrayExpression") return;
  const modules = modulesIn(chunk.elements[1]);
  if (!modules) return;
  const startUp = chunk.elements[2];
  let registry: string | undefined;
  walk(part.callee.object, (node) => {
    if (node.type === "AssignmentExpression") registry ??= keyOf(node.left);
  });
  // It is read as a module without an id, whose third parameter is the linker like any other's.
  if (isFunction(startUp) && startUp.params.length === 1) {
    startUp.params.unshift(unnamed("module"), unnamed("exports"));
    modules.push({ ids: [], start: startOf(startUp), factory: startUp });
  }
  return { part, registry, modules };
}

const unnamed = (role: string): FunctionNode["params"][number] => ({
  type: "Identifier",
  name: `(${role})`,
});

/** `var __webpack_modules__ = table` beside the require function, or a chunk's `export const modules = table`. */
function namedTable(part: Node, indexed: ReadonlySet<string | undefined> | undefined): Table | undefined {
  let modules: Table["modules"] | undefined;
  if (part.type === "VariableDeclarator") {
    const name = nameOf(part.id) ?? "";
    if (indexed?.has(name) || EXPORTED_TABLE.test(name)) modules = modulesIn(part.init);
  } else if (part.type === "AssignmentExpression" && part.left.type === "MemberExpression") {
    if (nameOf(part.left.object) === "exports" && keyOf(part.left) === "modules") modules = modulesIn(part.right);
  }
  return modules && { part, modules };
}

/** webpack 4's `!function (modules) { function __webpack_require__(id) {} }(table)` */
function bootstrappedTable(part: Node): Table | undefined {
  const call = part.type === "UnaryExpression" ? part.argument : part;
  const bootstrap = functionCalledBy(call);
  if (call.type !== "CallExpression" || bootstrap?.body.type !== "BlockStatement") return;
  const table = nameOf(bootstrap.params[0]);
  if (!table || !bootstrap.body.body.some((statement) => asRequire(statement)?.indexes.has(table))) return;
  const modules = modulesIn(call.arguments[0]);
  return modules && { part, modules };
}

/** A table is an object by id, or an array with holes, which may start late: `Array(90).concat([…])`. */
function modulesIn(table: Node | null | undefined, firstId: number = 0): Table["modules"] | undefined {
  if (table?.type === "CallExpression" && table.callee.type === "MemberExpression") {
    const { object } = table.callee;
    const isPadded = object.type === "CallExpression" && nameOf(object.callee) === "Array";
    return isPadded ? modulesIn(table.arguments[0], Number(literalOf(object.arguments[0]))) : undefined;
  }
  const modules: Table["modules"] = [];
  if (table?.type === "ObjectExpression") {
    for (const property of table.properties) {
      const id = keyOf(property);
      if (property.type !== "Property" || id === undefined || !isFunction(property.value)) return;
      modules.push({ ids: [id], start: startOf(property), factory: property.value });
    }
  } else if (table?.type === "ArrayExpression") {
    for (const [index, factory] of table.elements.entries()) {
      if (isFunction(factory)) modules.push({ ids: [String(firstId + index)], start: startOf(factory), factory });
      else if (factory) return;
    }
  } else return;
  return modules;
}

function requestsAt(linker: Node, ancestors: readonly Node[]): TableRequest[] {
  // `require.t(id)` makes a namespace of a module that has none.
  const isInterop = memberTaken(linker, ancestors.at(-1)) === "t";
  const depth = ancestors.length - Number(isInterop);
  const [callee, parent, grandparent] = [ancestors[depth] ?? linker, ancestors[depth - 1], ancestors[depth - 2]];

  // `require.e(chunk).then(require.bind(require, id))`
  if (memberTaken(callee, parent) === "bind" && grandparent?.type === "CallExpression")
    return grandparent.arguments.length > 1 ? [{ id: literalOf(grandparent.arguments[1]), isLazy: true }] : [];
  if (parent?.type !== "CallExpression" || parent.callee !== callee) return [];

  // An entry is started by `require(require.s = id)`.
  const [argument] = parent.arguments;
  const id = literalOf(argument?.type === "AssignmentExpression" ? argument.right : argument);
  return [waitsForChunk(nameOf(linker), ancestors) ? { id, isLazy: true } : { id, isLazy: false, value: parent }];
}

/** Whether the nearest function is the callback in `require.e(chunk).then(() => require(id))`. */
function waitsForChunk(linker: string | undefined, ancestors: readonly Node[]): boolean {
  const call = ancestors[ancestors.findLastIndex(isFunction) - 1];
  if (call?.type !== "CallExpression" || call.callee.type !== "MemberExpression" || keyOf(call.callee) !== "then")
    return false;
  let waits = false;
  walk(call.callee.object, (node) => {
    if (node.type !== "MemberExpression") return;
    // A module that is loaded already has `Promise.resolve()` in the place of its chunks.
    const [object, key] = [nameOf(node.object), keyOf(node)];
    waits ||= (object === linker && key === "e") || (object === "Promise" && key === "resolve");
  });
  return waits;
}

/** `require.d(exports, { name: () => binding })`, the same as a flat list, or webpack 4's one call for each name. */
function exportsIn(part: Node, factory: FunctionNode): DeclaredExports | null {
  if (part.type !== "CallExpression" || part.callee.type !== "MemberExpression" || keyOf(part.callee) !== "d")
    return null;
  const [, exports, linker] = factory.params.map(nameOf);
  const [target, ...definitions] = part.arguments;
  if (!linker || nameOf(part.callee.object) !== linker || nameOf(target) !== exports) return null;

  const entries: DeclaredExports["entries"] = [];
  const [definition] = definitions;
  if (definition?.type === "ObjectExpression") {
    for (const property of definition.properties) {
      const name = keyOf(property);
      if (property.type !== "Property" || name === undefined) return null;
      entries.push({ name, start: startOf(property), value: property.value });
    }
    return definitions.length === 1 ? { entries } : null;
  }
  const list = definition?.type === "ArrayExpression" ? definition.elements : definitions;
  for (let at = 0; at < list.length;) {
    const key = list[at++];
    // A 0 says that a plain value follows, and not a getter.
    if (literalOf(list[at]) === "0") at++;
    const [name, value] = [literalOf(key), list[at++]];
    if (!key || name === undefined || !value) return null;
    entries.push({ name, start: startOf(key), value });
  }
  return { entries };
}
