import { lazy, type ReactNode, Suspense } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useView, type ViewState } from "@/lib/client/view-state";
import { describeChunk } from "@/lib/report/chunk-name";
import type { MapRepair } from "@/lib/report/types";
import { formatBytes, plural } from "@/lib/util/wording";
import { Segmented, Select } from "../ui/inputs";
import { Badge } from "../ui/marks";
import { Failure, Loading } from "../ui/notice";
import { Toolbar } from "../ui/surfaces";
import { DownloadSources } from "./download-sources";
import { ExportMap } from "./export-map";
import { Health } from "./health";
import { HeatmapControls, HeatmapPane } from "./heatmap-pane";

const REPAIR_LABELS: Record<MapRepair, string> = {
  columns: "Columns corrected",
  "byte-columns": "Columns converted from bytes",
  "byte-order-mark": "Corrected for a byte-order mark",
  "original-positions": "Some original positions overflow",
  sections: "A section was left out",
};

const SideBySide = lazy(() => import("./side-by-side"));

export default function SourceMapView(): ReactNode {
  const { report } = useBuild();
  const { state, change } = useView();
  const files = report.files.filter(({ map }) => map);
  const file = files.find(({ path }) => path === state.file) ?? files[0];
  const hasCode = report.basis === "files";
  const pane = !hasCode && state.pane === "heatmap" ? "health" : state.pane;
  const panes: [ViewState["pane"], string][] = [
    ["heatmap", "Heatmap"],
    ["code", "Side by side"],
    ["health", "Health"],
  ];
  const fault = file.map?.status === "invalid" && report.findings.find((finding) => finding.file === file.path);

  return (
    <>
      <Toolbar>
        <Select
          label="File"
          value={file.path}
          options={files.map((each) => [each.path, `${describeChunk(each)} · ${formatBytes(each.bytes)}`])}
          onChange={(path) => change({ file: path, at: null, source: null, pos: null })}
        />
        <Segmented
          label="Show"
          value={pane}
          options={hasCode ? panes : panes.slice(1)}
          onChange={(next) => change({ pane: next })}
        />
        {pane === "heatmap" && <HeatmapControls />}
        {file.map?.status === "mismatch" && <Badge tone="bad">This map describes other code</Badge>}
        {file.map?.shift && <Badge tone="warn">Corrected by {plural(Math.abs(file.map.shift), "line")}</Badge>}
        {file.map?.repairs?.map((repair) => (
          <Badge key={repair} tone="warn">
            {REPAIR_LABELS[repair]}
          </Badge>
        ))}
        {file.map?.through && <Badge tone="accent">Through {plural(file.map.through.length, "more map")}</Badge>}
        {!fault && (
          <div className="row push not-on-phones">
            <DownloadSources key={file.path} path={file.path} />
            <ExportMap file={file} />
          </div>
        )}
      </Toolbar>
      {fault ? (
        <Failure title="This map cannot be read" error={fault} />
      ) : (
        <Suspense key={file.path} fallback={<Loading>Loading the editor…</Loading>}>
          {pane === "heatmap" && <HeatmapPane path={file.path} />}
          {pane === "code" && <SideBySide path={file.path} hasCode={hasCode} />}
          {pane === "health" && <Health file={file} />}
        </Suspense>
      )}
    </>
  );
}
