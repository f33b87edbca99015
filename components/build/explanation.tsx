import { CornerDownRight } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { hasCode } from "@/lib/client/use-code-analysis";
import { showModuleAt } from "@/lib/client/view-links";
import { useView } from "@/lib/client/view-state";
import { labelOf } from "@/lib/graph/declarations";
import type { ImportGraph } from "@/lib/graph/import-graph";
import { ImportExplainer, type Why } from "@/lib/graph/why";
import { shortPathOf } from "@/lib/report/package-path";
import { describeSize, describeSizes } from "@/lib/report/sizes";
import { formatBytes, formatCount, listOf, plural } from "@/lib/util/wording";
import { Badge, Facts } from "../ui/marks";
import { useShowMore } from "../ui/show-more";
import { WithSigns } from "../ui/signs";
import { Padded } from "../ui/surfaces";
import styles from "./build.module.css";
import { MarkButton } from "./scenario";
import { ViewLink } from "./view-link";

const ORIGINS = {
  stats: "from stats",
  metafile: "from the metafile",
  plugin: "from the plugin",
  bundle: "from the bundle",
  inferred: "inferred from the sources",
};
const SHOWN_CHAINS = 3;
const SHOWN_STEPS = 6;
const SHOWN_IMPORTERS = 30;
const SHOWN_DECLARATIONS = 8;

const explainers = new WeakMap<ImportGraph, ImportExplainer>();

export default function Explanation({ graph, target }: { graph: ImportGraph; target: string }): ReactNode {
  const build = useBuild();
  const why = useMemo(() => {
    const explainer = explainers.get(graph) ?? new ImportExplainer(build.report, graph);
    explainers.set(graph, explainer);
    return explainer.why(target);
  }, [build.report, graph, target]);
  const { chains, lines, importers, retained, loaders, bailouts, isVirtual } = why;
  const others = retained.packages.length ? `, with code of ${listOf(retained.packages)}` : "";
  return (
    <section aria-label="Why is this here?" className={styles.why}>
      <Padded>
        <div className="row">
          <h3>Why is this here?</h3>
          <Badge tone={why.origin === "inferred" ? "warn" : "neutral"}>{ORIGINS[why.origin]}</Badge>
        </div>
        {!chains.length && (
          <p className="faint">No import of it was found. The bundler or a plugin may have added it.</p>
        )}
        {chains.slice(0, SHOWN_CHAINS).map((chain, index) => (
          <Chain key={`${target} ${index}`} chain={chain} lines={lines[index]} />
        ))}
        <Facts
          rows={[
            ["Without it", `${describeSizes(retained)} in ${plural(retained.modules, "module")} would go${others}`],
            [
              "What if",
              hasCode(build) && (
                <span key="marks" className="row wrapping">
                  <MarkButton name={why.target} mark="remove" />
                  <MarkButton name={why.target} mark="defer" />
                </span>
              ),
            ],
            ["Imported by", importers.length > 0 && <Importers key="importers" importers={importers} />],
            ["Loaders", loaders && <WithSigns key="loaders" text={loaders.join(" ← ")} />],
            ["Virtual", isVirtual && "No file holds it"],
            ["Not optimised", bailouts?.map((bailout, index) => <p key={index}>{bailout}</p>)],
          ]}
        />
        {why.declarations.length > 0 && <Declarations key={target} why={why} />}
        {why.caveats.map((caveat) => (
          <p key={caveat} className="faint wrap">
            {caveat}
          </p>
        ))}
      </Padded>
    </section>
  );
}

/** A long chain shows where it starts and how it ends, and the steps between on request. */
function Chain({ chain, lines }: { chain: string[]; lines: Why["lines"][number] }): ReactNode {
  const steps = chain.map((path, step) => <Step key={step} isFirst={step === 0} path={path} at={lines[step]} />);
  const [first, more] = useShowMore(steps.slice(0, -SHOWN_STEPS), SHOWN_STEPS);
  return (
    <ol aria-label="Import chain" className={`mono wrap ${styles.chain}`}>
      {first}
      {more && <li>{more}</li>}
      {steps.slice(-SHOWN_STEPS)}
    </ol>
  );
}

interface StepProps {
  path: string;
  at: Why["lines"][number][number];
  isFirst: boolean;
}

function Step({ path, at, isFirst }: StepProps): ReactNode {
  return (
    <li>
      {!isFirst && <CornerDownRight aria-hidden />}
      <ModuleLink path={path} />
      {at && (
        <div className="faint truncate" title={at.text}>
          {at.line}: {at.text ?? at.specifier}
        </div>
      )}
    </li>
  );
}

function ModuleLink({ path }: { path: string }): ReactNode {
  const to = showModuleAt(useBuild().report, path);
  return to ? (
    <ViewLink to={to} title={path}>
      {shortPathOf(path)}
    </ViewLink>
  ) : (
    <span className="faint" title="It left no bytes in the build">
      {shortPathOf(path)}
    </span>
  );
}

function Importers({ importers }: Pick<Why, "importers">): ReactNode {
  return (
    <details open={importers.length <= SHOWN_CHAINS}>
      <summary>{plural(importers.length, "module")}</summary>
      {importers.slice(0, SHOWN_IMPORTERS).map(({ path, isDynamic }) => (
        <div key={path} className="mono">
          <ModuleLink path={path} /> {isDynamic && <Badge>on demand</Badge>}
        </div>
      ))}
      {importers.length > SHOWN_IMPORTERS && (
        <div className="faint">and {formatCount(importers.length - SHOWN_IMPORTERS)} more</div>
      )}
    </details>
  );
}

function Declarations({ why: { kind, target, declarations } }: { why: Why }): ReactNode {
  const { metric } = useView().state;
  const [shown, more] = useShowMore(declarations, SHOWN_DECLARATIONS, "plain");
  return (
    <>
      <table aria-label="Declarations" className={styles.declarations}>
        <thead className="faint">
          <tr>
            <th>{kind === "module" ? "What ships" : "Used from outside"}</th>
            <th>Size</th>
            <th>Used by</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((declaration, index) => {
            const { module, line, usedBy } = declaration;
            const users = usedBy.map((path) => (path === target ? "itself" : shortPathOf(path)));
            return (
              <tr key={index}>
                <td className="mono truncate" title={line ? `${module}:${line}` : module}>
                  {labelOf(declaration)}
                </td>
                <td className="figure">
                  {declaration[metric] === undefined
                    ? describeSize(declaration, "gzip")
                    : formatBytes(declaration[metric])}
                </td>
                <td className="faint truncate" title={usedBy.join("\n")}>
                  {listOf(users, 2) || "kept for its effects"}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {more}
    </>
  );
}
