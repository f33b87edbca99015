import { type ReactNode, useCallback, useDeferredValue, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useKeys } from "@/lib/client/use-keys";
import { useForecast } from "@/lib/client/use-scenario";
import { useView } from "@/lib/client/view-state";
import { searchTree } from "@/lib/report/search-tree";
import { describeAllSizes, sizeIn, totalOf } from "@/lib/report/sizes";
import { buildTree, lineageOf, type TreeNode } from "@/lib/report/tree";
import type { Metric } from "@/lib/report/types";
import { formatBytes, plural } from "@/lib/util/wording";
import { Treemap } from "../treemap/treemap";
import { Button } from "../ui/button";
import { SearchBox } from "../ui/inputs";
import { Notice } from "../ui/notice";
import { Toolbar } from "../ui/surfaces";
import { useColouring } from "./colouring";
import styles from "./composition.module.css";
import { filterFiles, Filters } from "./filters";
import { ModulePanel } from "./module-panel";
import { NodeDescription } from "./node-look";
import { TreeTable } from "./tree-table";

function describeHits(hits: readonly TreeNode[], metric: Metric): string {
  if (!hits.length) return "No matches";
  return `${plural(hits.length, "match", "matches")} · ${formatBytes(sizeIn(totalOf(hits), metric))}`;
}

export function Composition(): ReactNode {
  const build = useBuild();
  const report = useForecast().forecast?.report ?? build.report;
  const { state, change } = useView();
  const { entry, load, kind, expose, group, metric } = state;
  const tree = useMemo(
    () => buildTree(report, filterFiles(report, { entry, load, kind, expose }), group),
    [report, entry, load, kind, expose, group],
  );
  const root = tree.byId.get(state.zoom) ?? tree.root;
  const selected = tree.byId.get(state.select) ?? null;
  const query = useDeferredValue(state.q);
  const matches = useMemo(() => searchTree(tree.root, query), [tree, query]);

  const valueOf = useCallback((node: TreeNode): number => sizeIn(node, metric), [metric]);
  const { lookOf, controls } = useColouring(tree, matches);

  const select = (node: TreeNode): void =>
    change({ select: node.id, ...(!lineageOf(node).includes(root) && { zoom: null }) });
  const zoom = (node: TreeNode): void => change({ zoom: node.id });
  const stepThroughHits = (direction: 1 | -1): void => {
    // The deferred search may be a few keys behind.
    const hits = searchTree(tree.root, state.q)?.hits ?? [];
    const current = selected ? hits.indexOf(selected) : -1;
    const next = hits.at(current < 0 && direction < 0 ? -1 : (current + direction) % hits.length);
    if (next) select(next);
  };
  useKeys({ Escape: () => (selected ? change({ select: null }) : root.parent && zoom(root.parent)) });

  return (
    <>
      <Toolbar>
        <Filters />
        {controls}
        <span role="status" className="faint figure push">
          {matches && describeHits(matches.hits, metric)}
        </span>
        <SearchBox label="Search modules" value={state.q} onChange={(q) => change({ q })} onStep={stepThroughHits} />
      </Toolbar>
      {tree.root.children.length ? (
        <div className={styles.split}>
          <div className={styles.pane}>
            <Treemap
              label={`Treemap of ${root.name}. The tree beside it has the same figures.`}
              root={root}
              selected={selected}
              valueOf={valueOf}
              lookOf={lookOf}
              describe={(node) => <NodeDescription node={node} report={report} metric={metric} />}
              onSelect={select}
              onZoom={zoom}
              summary={describeAllSizes(root)}
            />
          </div>
          <TreeTable root={root} selected={selected} matches={matches} onSelect={select} onZoom={zoom} />
        </div>
      ) : (
        <Notice
          title="No files pass these filters"
          action={
            <Button onClick={() => change({ entry: null, load: null, kind: null, expose: null })}>
              Clear the filters
            </Button>
          }
        />
      )}
      {selected?.module && (
        <ModulePanel module={selected.module} within={selected.file} onClose={() => change({ select: null })} />
      )}
    </>
  );
}
