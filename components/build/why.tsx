import { type ReactNode, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useImportGraph } from "@/lib/client/use-imports";
import { showModuleAt } from "@/lib/client/view-links";
import type { ImportGraph } from "@/lib/graph/import-graph";
import { ImportExplainer } from "@/lib/graph/why";
import { shortPathOf } from "@/lib/report/package-path";
import { describeSizes } from "@/lib/report/sizes";
import { listOf, plural } from "@/lib/util/wording";
import { Badge, Facts } from "../ui/marks";
import { Await } from "../ui/notice";
import { Padded } from "../ui/surfaces";
import styles from "./build.module.css";
import { ViewLink } from "./view-link";

const ORIGINS = {
  stats: "from stats",
  metafile: "from the metafile",
  plugin: "from the plugin",
  bundle: "from the bundle",
  inferred: "inferred from the sources",
};
const SHOWN_CHAINS = 3;
const SHOWN_IMPORTERS = 30;

/** Why a package or module is in the build. */
export function WhyHere({ target }: { target: string }): ReactNode {
  return (
    <Await query={useImportGraph(useBuild())} what="the imports">
      {(graph) => graph && <Explanation graph={graph} target={target} />}
    </Await>
  );
}

function Explanation({ graph, target }: { graph: ImportGraph; target: string }): ReactNode {
  const { report } = useBuild();
  const explainer = useMemo(() => new ImportExplainer(report, graph), [report, graph]);
  const { chains, importers, retained, loaders, bailouts, isVirtual } = useMemo(
    () => explainer.why(target),
    [explainer, target],
  );
  const moduleLink = (path: string): ReactNode => {
    const to = showModuleAt(report, path);
    const name = shortPathOf(path);
    return to ? (
      <ViewLink to={to} title={path}>
        {name}
      </ViewLink>
    ) : (
      <span className="faint" title="It left no bytes in the build">
        {name}
      </span>
    );
  };
  return (
    <section aria-label="Why is this here?" className={styles.why}>
      <Padded>
        <div className="row">
          <h3>Why is this here?</h3>
          <Badge tone={graph.origin === "inferred" ? "warn" : "neutral"}>{ORIGINS[graph.origin]}</Badge>
        </div>
        {!chains.length && (
          <p className="faint">No import of it was found. The bundler or a plugin may have added it.</p>
        )}
        {chains.slice(0, SHOWN_CHAINS).map((chain, index) => (
          <ol key={index} aria-label="Import chain" className={`mono wrap ${styles.chain}`}>
            {chain.map((path, step) => (
              <li key={step}>{moduleLink(path)}</li>
            ))}
          </ol>
        ))}
        <Facts
          rows={[
            [
              "Without it",
              `${describeSizes(retained)} in ${plural(retained.modules, "module")} would go${retained.packages.length ? `, with code of ${listOf(retained.packages)}` : ""}`,
            ],
            [
              "Imported by",
              importers.length > 0 && (
                <details key="importers" open={importers.length <= SHOWN_CHAINS}>
                  <summary>{plural(importers.length, "module")}</summary>
                  {importers.slice(0, SHOWN_IMPORTERS).map(({ path, isDynamic }) => (
                    <div key={path} className="mono">
                      {moduleLink(path)} {isDynamic && <Badge>on demand</Badge>}
                    </div>
                  ))}
                  {importers.length > SHOWN_IMPORTERS && (
                    <div className="faint">and {importers.length - SHOWN_IMPORTERS} more</div>
                  )}
                </details>
              ),
            ],
            ["Loaders", loaders?.join(" ← ")],
            ["Virtual", isVirtual && "No file holds it"],
            ["Not optimised", bailouts?.map((bailout, index) => <p key={index}>{bailout}</p>)],
          ]}
        />
      </Padded>
    </section>
  );
}
