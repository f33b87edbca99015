import type { Node } from "estree";
import { type FunctionNode, isFunction, keyOf, literalOf, memberTaken, nameOf, startOf, walk } from "../formats/estree";
import type { DeclaredExports, Table, TableRequest, TableSyntax } from "./table-syntax";

const REGISTRY = /^TURBOPACK/;

/** A factory is `(context, module, exports) => {}`, and each method of the context is one letter. */
export const turbopackTables: TableSyntax = {
  findTables: (parts) => ({ tables: parts.flatMap((part) => pushedTable(part) ?? []) }),
  linkerOf: (factory) => nameOf(factory.params[0]),
  requestsAt,
  exportsIn,
};

/** `(globalThis.TURBOPACK ||= []).push([script, id, id, factory, id, factory])`, or before Next 15.5 `[script, { id: factory }]` */
function pushedTable(part: Node): Table | undefined {
  if (part.type !== "CallExpression" || part.callee.type !== "MemberExpression" || keyOf(part.callee) !== "push")
    return;
  let registry: string | undefined;
  walk(part.callee.object, (node) => {
    if (REGISTRY.test(keyOf(node) ?? "")) registry = keyOf(node);
  });
  const [chunk] = part.arguments;
  if (!registry || chunk?.type !== "ArrayExpression") return;

  const modules: Table["modules"] = [];
  let ids: Node[] = [];
  for (const element of chunk.elements.slice(1)) {
    if (element?.type === "ObjectExpression") {
      for (const property of element.properties) {
        const id = keyOf(property);
        if (property.type === "Property" && id !== undefined && isFunction(property.value))
          modules.push({ ids: [id], start: startOf(property), factory: property.value });
      }
    } else if (isFunction(element)) {
      modules.push({
        ids: ids.flatMap((id) => literalOf(id) ?? []),
        start: startOf(ids[0] ?? element),
        factory: element,
      });
      ids = [];
    } else if (element) ids.push(element);
  }
  return { part, registry, modules };
}

function requestsAt(linker: Node, ancestors: readonly Node[]): TableRequest[] {
  const [member, call] = [ancestors.at(-1), ancestors.at(-2)];
  if (call?.type !== "CallExpression" || call.callee !== member) return [];
  const [argument] = call.arguments;
  switch (memberTaken(linker, member)) {
    case "i": // import
    case "r": // require
      return [{ id: literalOf(argument), isLazy: false, value: call }];
    case "A": // import(), which names a loader
      return [{ id: literalOf(argument), isLazy: true }];
    case "v": // A loader exports `(load) => chunks.then(() => load(id))`.
      return isFunction(argument) ? idsLoadedBy(argument).map((id) => ({ id, isLazy: true })) : [];
    case "S": // re-exports
    case "f": // require.context
      return [{ id: undefined, isLazy: false }];
    default:
      return [];
  }
}

function idsLoadedBy(loader: FunctionNode): string[] {
  const load = nameOf(loader.params[0]);
  const ids: string[] = [];
  walk(loader.body, (node) => {
    const id = node.type === "CallExpression" && load && nameOf(node.callee) === load && literalOf(node.arguments[0]);
    if (id) ids.push(id);
  });
  return ids;
}

/** `context.s(["name", () => binding, setter?, "name", 0, value], id?)`, or earlier an object of getters. */
function exportsIn(part: Node, factory: FunctionNode): DeclaredExports | null {
  if (part.type !== "CallExpression" || part.callee.type !== "MemberExpression" || keyOf(part.callee) !== "s")
    return null;
  const context = nameOf(factory.params[0]);
  if (!context || nameOf(part.callee.object) !== context) return null;

  const [definition, id] = part.arguments;
  const entries: DeclaredExports["entries"] = [];
  if (definition?.type === "ObjectExpression") {
    for (const property of definition.properties) {
      const name = keyOf(property);
      if (property.type !== "Property" || name === undefined) return null;
      entries.push({ name, start: startOf(property), value: property.value });
    }
  } else if (definition?.type === "ArrayExpression") {
    const list = definition.elements;
    for (let at = 0; at < list.length;) {
      const key = list[at++];
      const isValue = literalOf(list[at]) === "0";
      if (isValue) at++;
      const [name, value] = [literalOf(key), list[at++]];
      if (!key || name === undefined || !value) return null;
      entries.push({ name, start: startOf(key), value });
      // A setter refers to the same binding as the getter.
      if (!isValue && isFunction(list[at])) at++;
    }
  } else return null;
  return { id: literalOf(id), entries };
}
