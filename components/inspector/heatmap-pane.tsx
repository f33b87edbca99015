import type { ReactNode } from "react";
import { inspect, useBuild, useInspector } from "@/lib/client/open-build";
import { useTheme } from "@/lib/client/theme";
import { useTints } from "@/lib/client/use-tints";
import { useView } from "@/lib/client/view-state";
import { type Heatmap, type HeatmapMode, SCALE_LEVELS } from "@/lib/inspect/heatmap-types";
import { shortPathOf } from "@/lib/report/package-path";
import { formatPlace } from "@/lib/symbolicate/printed-place";
import { formatBytes, formatCount, plural } from "@/lib/util/wording";
import { AddCoverage } from "../build/add-coverage";
import { Select } from "../ui/inputs";
import { CutName, Swatch } from "../ui/marks";
import { Await } from "../ui/notice";
import { HeatmapCanvas } from "./heatmap-canvas";
import { rampColour, tintOfCategory } from "./heatmap-colours";
import styles from "./inspector.module.css";

const MODES: [HeatmapMode, string][] = [
  ["package", "Colour by package"],
  ["source", "Colour by source"],
  ["density", "Colour by mapping density"],
  ["mapped", "Colour by mapped or not"],
  ["gzip", "Colour by gzip cost"],
  ["coverage", "Colour by ran or never ran"],
];
const LEGEND_ROWS = 24;

function useHasCoverage(): boolean {
  return useBuild().report.files.some(({ modules }) => modules[0]?.unusedBytes !== undefined);
}

function useMode(): HeatmapMode {
  const { colour } = useView().state;
  const hasCoverage = useHasCoverage();
  return colour === "cpu" || (colour === "coverage" && !hasCoverage) ? "package" : colour;
}

export function HeatmapControls(): ReactNode {
  const { change } = useView();
  const hasCoverage = useHasCoverage();
  return (
    <>
      <Select
        label="Colour"
        value={useMode()}
        options={hasCoverage ? MODES : MODES.slice(0, -1)}
        onChange={(colour) => change({ colour })}
      />
      {!hasCoverage && <AddCoverage />}
    </>
  );
}

export function HeatmapPane({ path }: { path: string }): ReactNode {
  const { worker } = useBuild();
  const { change } = useView();
  const heatmap = useInspector("heatmap", [path, useMode()], { keepPrevious: true });
  const openAt = async (offset: number): Promise<void> => {
    const { generated } = await worker.run((session) => inspect(session, "locate", path, { offset }));
    change({ pane: "code", at: generated && formatPlace(generated), source: null, pos: null });
  };
  return (
    <Await query={heatmap} what="the map">
      {(data) => (
        <div className={styles.view}>
          <HeatmapCanvas
            heatmap={data}
            describe={(cell) => <CellDescription path={path} heatmap={data} cell={cell} />}
            onOpen={(cell) => void openAt(cell * data.bytesPerCell)}
          />
          <Legend heatmap={data} />
        </div>
      )}
    </Await>
  );
}

function CellDescription({
  path,
  heatmap: { cells, categories, scale, bytesPerCell },
  cell,
}: {
  path: string;
  heatmap: Heatmap;
  cell: number;
}): ReactNode {
  const location = useInspector("locate", [path, { offset: cell * bytesPerCell }], { keepPrevious: true }).data;
  const level = cells[cell] / (SCALE_LEVELS - 1);
  return (
    <>
      <strong>
        {scale
          ? `${(level * scale.most).toFixed(1)}${level === 1 ? " or more" : ""} ${scale.unit}`
          : categories[cells[cell]].label}
      </strong>
      <div>{location?.original ? `${location.original.path}:${formatPlace(location.original)}` : location?.owner}</div>
      <div className="faint figure">
        Byte {formatCount(cell * bytesPerCell)}
        {location?.generated && `, at ${formatPlace(location.generated)}`}
      </div>
    </>
  );
}

function Legend({ heatmap: { categories, scale, bytesPerCell } }: { heatmap: Heatmap }): ReactNode {
  const theme = useTheme();
  const tints = useTints();
  const largest = categories.toSorted((a, b) => b.bytes - a.bytes).slice(0, LEGEND_ROWS);
  return (
    <section aria-label="Legend" tabIndex={0} className={styles.legend}>
      {scale ? (
        <>
          <h2>{scale.unit.replace(/^./, (first) => first.toUpperCase())}</h2>
          <div
            className={styles.ramp}
            style={{
              background: `linear-gradient(to right, ${[0, 0.2, 0.4, 0.6, 0.8, 1].map((share) => rampColour(share, theme))})`,
            }}
          />
          <div className="row faint">
            0<span className="push">{scale.most} or more</span>
          </div>
        </>
      ) : (
        <ul>
          {largest.map((category, index) => (
            <li key={index} className="row" title={category.label}>
              <Swatch tint={tintOfCategory(category, tints)} />
              <CutName name={category.kind === "source" ? shortPathOf(category.label) : category.label} />
              <span className="faint figure push">{formatBytes(category.bytes)}</span>
            </li>
          ))}
          {categories.length > LEGEND_ROWS && (
            <li className="faint">and {formatCount(categories.length - LEGEND_ROWS)} more</li>
          )}
        </ul>
      )}
      <p className="faint" style={{ marginTop: "auto", paddingTop: 12 }}>
        The file reads left to right, top to bottom, {plural(bytesPerCell, "byte")} to a cell. Scroll or pinch to zoom,
        drag to move, click to see the code.
      </p>
    </section>
  );
}
