import { BuildReader } from "../../analysis/build-reader";
import { buildImportGraph } from "../../graph/build-graph";
import { ImportExplainer, type Why } from "../../graph/why";
import { nodeHost } from "../../node/host";
import { describeWorkspace } from "../../report/breakdown";
import { describeSizes } from "../../report/sizes";
import { InputError, isInputError } from "../../util/input-error";
import { listOf, plural } from "../../util/wording";
import { oneLine, print, printJson, styled } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { targetText } from "./report-text";

interface Options {
  target?: string;
  json?: boolean;
}

export async function run(location: string, subject: string, { target, json }: Options): Promise<void> {
  const { report, files } = await analyzeBuild(location, { target });
  const explainer = new ImportExplainer(report, await buildImportGraph(new BuildReader(report, files, nodeHost)));
  let why: Why;
  try {
    why = explainer.why(subject);
  } catch (error) {
    // What is not in this target may be in another.
    throw isInputError(error) ? new InputError(`${error.message} ${targetText(report)}`.trimEnd()) : error;
  }
  if (json) return printJson(why);

  const { retained } = why;
  const workspace = why.kind === "workspace" && report.workspaces?.find(({ name }) => name === why.target);
  const facts = [
    workspace && `It is a workspace, ${describeWorkspace(workspace)}.`,
    `Without it, ${describeSizes(retained)} in ${plural(retained.modules, "module")} would go${retained.packages.length ? `, with code of ${listOf(retained.packages, 5)}` : ""}.`,
    why.loaders && `Loaders: ${why.loaders.join(", ")}`,
    why.isVirtual && "It is virtual: no file holds it.",
    ...(why.bailouts ?? []).map((bailout) => `Not optimised: ${bailout}`),
  ];
  const chains = why.chains.map((chain) =>
    chain.map((path, depth) => (depth ? `${"  ".repeat(depth - 1)}└ ` : "") + oneLine(path)).join("\n"),
  );
  const more = why.importers.length - why.chains.length;
  print(
    [
      targetText(report),
      [
        styled("bold", oneLine(`${why.target} takes ${describeSizes(why.size)}.`)),
        ...facts.flatMap((fact) => (fact ? oneLine(fact) : [])),
      ].join("\n"),
      ...(chains.length ? chains : ["No import of it was found."]),
      more > 0 && `… and ${plural(more, "more importer")} (--json lists them)`,
      why.origin === "inferred" &&
        styled("dim", "Inferred from the imports in the sources. Add stats or a metafile for the bundler's own graph."),
    ]
      .filter(Boolean)
      .join("\n\n"),
  );
}
