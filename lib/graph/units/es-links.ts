import type { Identifier, Literal, Node } from "estree";
import { endOf, literalOf, nameOf, startOf } from "../../formats/estree";
import type { Address, Exporter } from "./linker";
import type { Part } from "./parts";
import type { Scope } from "./scope";
import { claim, type Script } from "./script";
import { NONE } from "./unit";

const spellingOf = (name: Identifier | Literal): string => nameOf(name) ?? literalOf(name) ?? "";

export const isLinkStatement = ({ type }: Node): boolean =>
  type === "ImportDeclaration" || type === "ExportNamedDeclaration" || type === "ExportAllDeclaration";

/**
 * Makes units of an `import` or `export` between chunks, one for each name. All of the scope's own variables must have
 * been declared, and its imports must come before its exports.
 */
export function cutLinkStatement(script: Script, scope: Scope, exporter: Exporter, { node, start }: Part): void {
  const { units, linker } = script;
  if (
    node.type !== "ImportDeclaration" &&
    node.type !== "ExportNamedDeclaration" &&
    node.type !== "ExportAllDeclaration"
  )
    return;
  const statement = units.addInside(scope.container, "glue", NONE);
  claim(script, statement, start, endOf(node));
  const file = node.source ? script.fileAt(spellingOf(node.source)) : undefined;
  const source: Address | undefined = file === undefined ? undefined : { file };
  if (source) linker.request(statement, source, node.type === "ExportAllDeclaration" ? "all" : "code", "needs");
  if (node.type === "ExportAllDeclaration") return;

  for (const specifier of node.specifiers) {
    const unit = units.addInside(statement, "glue", NONE);
    units.all[unit].anchor = scope.container;
    claim(script, unit, startOf(specifier), endOf(specifier) + 1);
    if (specifier.type === "ExportSpecifier") {
      const local = spellingOf(specifier.local);
      exporter.exports.set(spellingOf(specifier.exported), unit);
      if (source) linker.request(unit, source, { name: local }, "needs");
      const binding = node.source ? undefined : scope.find(local);
      for (const declaration of binding?.units ?? []) units.link(unit, declaration);
      if (binding?.exportsOf) linker.request(unit, binding.exportsOf, "all", "needs");
      continue;
    }
    const binding = scope.declare(specifier.local.name);
    binding.units.push(unit);
    if (specifier.type === "ImportNamespaceSpecifier") binding.exportsOf = source;
    else if (source) {
      const name = specifier.type === "ImportSpecifier" ? spellingOf(specifier.imported) : "default";
      linker.request(unit, source, { name }, "needs");
    }
  }
  // It lives by its names. Only a statement without any is there for its own sake.
  if (node.specifiers.length) units.all[statement].anchor = NONE;
}
