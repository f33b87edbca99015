import { labelOf } from "../../graph/declarations";
import { ImportExplainer, type Why } from "../../graph/why";
import { describeWorkspace } from "../../report/breakdown";
import { shortPathOf } from "../../report/package-path";
import { describeSizes } from "../../report/sizes";
import type { Report } from "../../report/types";
import { formatBytes, listOf, plural } from "../../util/wording";
import { oneLine, print, printJson, styled, table } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { askInTarget, openGraph } from "./open-graph";
import { targetText } from "./report-text";

interface Options {
  target?: string;
  json?: boolean;
}

const MOST_DECLARATIONS = 15;
/** A chain can have thousands of steps. */
const DEEPEST_INDENT = 20;

export async function run(location: string, subject: string, { target, json }: Options): Promise<void> {
  const build = await analyzeBuild(location, { target });
  const { report } = build;
  const { graph } = await openGraph(build);
  const why = askInTarget(report, () => new ImportExplainer(report, graph).why(subject));
  if (json) return printJson(why);

  const chains = why.chains.map((chain, index) => chainText(chain, why.lines[index]));
  const more = why.importers.length - why.chains.length;
  const notes = [...why.caveats, ...(why.origin === "inferred" ? ["Inferred from the imports in the sources."] : [])];
  const sections = [
    targetText(report),
    factsText(why, report),
    ...(chains.length ? chains : ["No import of it was found."]),
    more > 0 && `… and ${plural(more, "more importer")} (--json lists them)`,
    why.declarations.length > 0 && declarationsText(why),
    notes.map((note) => styled("dim", oneLine(note))).join("\n"),
  ];
  print(sections.filter(Boolean).join("\n\n"));
}

function factsText({ target, kind, size, retained, loaders, isVirtual, bailouts = [] }: Why, report: Report): string {
  const workspace = kind === "workspace" && report.workspaces?.find(({ name }) => name === target);
  const others = retained.packages.length ? `, with code of ${listOf(retained.packages, 5)}` : "";
  const facts = [
    `Without it, ${describeSizes(retained)} in ${plural(retained.modules, "module")} would go${others}.`,
    workspace && `It is a workspace, ${describeWorkspace(workspace)}.`,
    loaders && `Loaders: ${loaders.join(", ")}`,
    isVirtual && "It is virtual: no file holds it.",
    ...bailouts.map((bailout) => `Not optimised: ${bailout}`),
  ];
  const heading = size.bytes ? `${target} takes ${describeSizes(size)}.` : `${target} leaves no code of its own.`;
  return [styled("bold", oneLine(heading)), ...facts.flatMap((fact) => (fact ? oneLine(fact) : []))].join("\n");
}

function chainText(chain: readonly string[], lines: Why["lines"][number]): string {
  const steps = chain.map((path, depth) => {
    const at = lines[depth];
    const indent = depth ? `${"  ".repeat(Math.min(depth - 1, DEEPEST_INDENT))}└ ` : "";
    return indent + oneLine(path) + (at ? `:${at.line}  ${styled("dim", oneLine(at.text ?? at.specifier))}` : "");
  });
  return steps.join("\n");
}

function declarationsText({ kind, target, declarations }: Why): string {
  const rows = declarations.slice(0, MOST_DECLARATIONS).map((declaration) => {
    const { module, line, bytes, usedBy } = declaration;
    const place = kind !== "module" ? shortPathOf(module) + (line ? `:${line}` : "") : String(line ?? "");
    const users = usedBy.map((path) => (path === target ? "itself" : shortPathOf(path)));
    return [labelOf(declaration), place, formatBytes(bytes), listOf(users, 2) || "(kept for its effects)"];
  });
  const heading = kind !== "module" ? ["Used from outside", "In"] : ["What ships", "Line"];
  const more = declarations.length - rows.length;
  return (
    table("llrl", [[...heading, "Size", "Used by"], ...rows]) + (more ? `\n… and ${more} more (--json lists them)` : "")
  );
}
