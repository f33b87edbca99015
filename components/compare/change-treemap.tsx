import { type ReactNode, useCallback, useMemo } from "react";
import { GROWN, NO_MODULE, SHRUNK, type Tint } from "@/lib/client/colours";
import { buildChangeTree, type ChangeNode } from "@/lib/diff/change-tree";
import { formatBytes, formatDelta } from "@/lib/util/wording";
import type { CellLook } from "../treemap/draw-treemap";
import { Treemap } from "../treemap/treemap";
import { Segmented } from "../ui/inputs";
import { Swatch } from "../ui/marks";
import { Notice } from "../ui/notice";
import { Toolbar } from "../ui/surfaces";
import styles from "./compare.module.css";
import { useComparison } from "./comparison";
import { BeforeAndAfter } from "./parts";

const pathOf = ({ module }: ChangeNode): string | undefined => module && (module.head ?? module.base ?? undefined);

/** The larger the change against the size, the stronger the colour. */
function tintOf({ base, head, area }: ChangeNode): Tint {
  if (base === head) return NO_MODULE;
  const { hue, chroma } = head > base ? GROWN : SHRUNK;
  return { hue, chroma: chroma * (0.3 + 0.1 * Math.round((7 * Math.abs(head - base)) / area)) };
}

const lookOf = (node: ChangeNode): CellLook => ({
  name: node.name,
  figure: node.head === node.base ? formatBytes(node.head) : formatDelta(node.head - node.base),
  tint: tintOf(node),
});

export function ChangeTreemap(): ReactNode {
  const { diff, metric, state, change } = useComparison();
  const tree = useMemo(() => buildChangeTree(diff, metric), [diff, metric]);
  const root = tree.byId.get(state.zoom) ?? tree.root;
  const selected = useMemo(
    () => [...tree.byId.values()].find((node) => pathOf(node) === state.select) ?? null,
    [tree, state.select],
  );
  const valueOf = useCallback(
    (node: ChangeNode): number => (state.rows === "all" ? node.area : node.churn),
    [state.rows],
  );
  return (
    <>
      <Toolbar>
        <Segmented
          label="Area"
          value={state.rows}
          options={[
            ["changed", "Area by change"],
            ["all", "Area by size"],
          ]}
          onChange={(rows) => change({ rows })}
        />
        <span className="row faint push">
          <Swatch tint={GROWN} />
          grew (+)
          <Swatch tint={SHRUNK} />
          shrank (−)
          <Swatch tint={NO_MODULE} />
          unchanged
        </span>
      </Toolbar>
      <div className={styles.picture}>
        {valueOf(tree.root) ? (
          <Treemap
            label="Treemap of the change. The Modules view has the same figures."
            root={root}
            selected={selected}
            valueOf={valueOf}
            lookOf={lookOf}
            describe={(node) => (
              <>
                <strong>{pathOf(node) ?? node.name}</strong>
                <div className="figure">
                  <BeforeAndAfter base={node.base} head={node.head} /> ({formatDelta(node.head - node.base)})
                </div>
              </>
            )}
            onSelect={(node) => change({ select: pathOf(node) })}
            onZoom={(node) => change({ zoom: node.id })}
            summary={formatDelta(root.head - root.base)}
          />
        ) : (
          <Notice title="No module changed in size" />
        )}
      </div>
    </>
  );
}
