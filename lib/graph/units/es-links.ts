import type {
  ExportAllDeclaration,
  ExportNamedDeclaration,
  ExportSpecifier,
  Identifier,
  ImportDeclaration,
  Literal,
  Node,
} from "estree";
import { endOf, literalOf, nameOf, startOf } from "../../formats/estree";
import type { Address, Exporter } from "./linker";
import type { Part } from "./parts";
import type { Scope } from "./scope";
import { claim, type Script } from "./script";
import { NONE } from "./unit";

const spellingOf = (name: Identifier | Literal): string => nameOf(name) ?? literalOf(name) ?? "";

type LinkStatement = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

export const isLinkStatement = (node: Node): node is LinkStatement =>
  node.type === "ImportDeclaration" || node.type === "ExportNamedDeclaration" || node.type === "ExportAllDeclaration";

/**
 * Makes units of an `import` or `export` between chunks, one for each name. All of the scope's own variables must have
 * been declared, and its imports must come before its exports.
 */
export function cutLinkStatement(script: Script, scope: Scope, exporter: Exporter, { node, start }: Part): void {
  if (!isLinkStatement(node)) return;
  const { units, linker } = script;
  const statement = units.addInside(scope.container, "glue", NONE);
  claim(script, statement, start, endOf(node));
  const file = node.source ? script.fileAt(spellingOf(node.source)) : undefined;
  const source: Address | undefined = file === undefined ? undefined : { file };
  if (source) linker.request(statement, source, node.type === "ExportAllDeclaration" ? "all" : "code", "needs");
  if (node.type === "ExportAllDeclaration") return;

  const linkExport = (unit: number, { local, exported }: ExportSpecifier): void => {
    exporter.exports.set(spellingOf(exported), unit);
    if (source) linker.request(unit, source, { name: spellingOf(local) }, "needs");
    const binding = node.source ? undefined : scope.find(spellingOf(local));
    for (const declaration of binding?.units ?? []) units.link(unit, declaration);
    if (binding?.exportsOf) linker.request(unit, binding.exportsOf, "all", "needs");
  };
  const linkImport = (unit: number, specifier: ImportDeclaration["specifiers"][number]): void => {
    const binding = scope.declare(specifier.local.name);
    binding.units.push(unit);
    if (specifier.type === "ImportNamespaceSpecifier") binding.exportsOf = source;
    else if (source) {
      const name = specifier.type === "ImportSpecifier" ? spellingOf(specifier.imported) : "default";
      linker.request(unit, source, { name }, "needs");
    }
  };

  for (const specifier of node.specifiers) {
    const unit = units.addInside(statement, "glue", NONE);
    units.all[unit].anchor = scope.container;
    claim(script, unit, startOf(specifier), endOf(specifier) + 1);
    if (specifier.type === "ExportSpecifier") linkExport(unit, specifier);
    else linkImport(unit, specifier);
  }
  // It lives by its names. Only a statement without any is there for its own sake.
  if (node.specifiers.length) units.all[statement].anchor = NONE;
}
