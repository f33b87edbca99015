import type { Node } from "@babel/types";
import { nameOf, type StaticScript } from "../../formats/static-script";
import { asList, asTexts, loadedBy } from "../../formats/static-value";
import { walkSyntax } from "../../formats/syntax-walk";
import { resolvedFrom } from "../routes";

const FILE_LIST_HOLDER = /^__vite__(mapDeps|fileDeps)$/;

/**
 * Vite wraps each `import()` in a call that first loads what the chunk needs, its style sheets too:
 * `preload(() => import("./page.js"), __vite__mapDeps([0, 2]))`. Before Vite 5 the files stand there themselves.
 * The result gives, for specifiers in the script at `path`, their files and all that is loaded with them.
 */
export function preloadsIn(script: StaticScript, path: string): (specifiers: string[]) => string[] {
  const files = fileListOf(script);
  const preloads = new Map<string, string[]>();
  walkSyntax(script.program, (node) => {
    if (node.type !== "CallExpression" || node.arguments.length < 2) return;
    const [load, list] = node.arguments;
    const isIndexed = list.type === "CallExpression" && nameOf(list.callee) === "__vite__mapDeps";
    if (!isIndexed && list.type !== "ArrayExpression") return;
    const needed = isIndexed
      ? asList(script.valueOf(list.arguments[0])).flatMap((index) => files[Number(index)] ?? [])
      : asTexts(script.valueOf(list));
    for (const specifier of needed.length ? loadedBy(script.valueOf(load)) : []) preloads.set(specifier, needed);
  });
  // With a relative base the files start from the script, and otherwise from the site's root.
  const placed = (file: string): string[] => (file.startsWith(".") ? resolvedFrom(path, [file]) : [file]);
  return (specifiers) =>
    specifiers.flatMap((specifier) => [specifier, ...(preloads.get(specifier) ?? [])].flatMap(placed));
}

/** The list that `__vite__mapDeps` picks from. */
function fileListOf(script: StaticScript): string[] {
  const holders = script.program.body.flatMap((statement): Node[] =>
    statement.type === "VariableDeclaration" ? statement.declarations : [statement],
  );
  let files: string[] = [];
  for (const holder of holders) {
    if (!("id" in holder && holder.id && FILE_LIST_HOLDER.test(nameOf(holder.id) ?? ""))) continue;
    walkSyntax(holder, (node) => {
      if (node.type === "ArrayExpression" && !files.length) files = asTexts(script.valueOf(node));
    });
  }
  return files;
}
