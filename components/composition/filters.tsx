import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { fileAt } from "@/lib/client/report-index";
import { useView, type ViewState } from "@/lib/client/view-state";
import { asyncFilesOf } from "@/lib/report/async-files";
import { KIND_NAMES } from "@/lib/report/file-kinds";
import type { Grouping } from "@/lib/report/tree-steps";
import type { Report, ReportFile } from "@/lib/report/types";
import { unique } from "@/lib/util/collections";
import { nounsOf } from "../build/entry-nouns";
import { Segmented, Select } from "../ui/inputs";

const LOAD_NAMES = { initial: "Initial", async: "Async", unknown: "Unknown load" };

/** With an entry chosen, "initial" and "async" mean for that entry. */
export function filterFiles(
  report: Report,
  { entry: name, load, kind, expose }: Pick<ViewState, "entry" | "load" | "kind" | "expose">,
): ReportFile[] {
  const exposed = report.federation?.exposes.find((candidate) => candidate.name === expose);
  if (exposed) return exposed.files.flatMap((path) => fileAt(report, path) ?? []);
  const entry = report.entries.find((candidate) => candidate.name === name);
  const paths =
    entry &&
    new Set([
      ...(load === "async" ? [] : entry.initialFiles),
      ...(load === "initial" ? [] : asyncFilesOf(report, entry)),
    ]);
  return report.files.filter(
    (file) => (!kind || file.kind === kind) && (paths ? paths.has(file.path) : !load || file.load === load),
  );
}

export function Filters(): ReactNode {
  const { entries, files, federation } = useBuild().report;
  const { state, change } = useView();
  const loads = unique(files.map((file) => file.load));
  const kinds = unique(files.map((file) => file.kind));
  return (
    <>
      <Segmented<Grouping>
        label="Group by"
        value={state.group}
        options={[
          ["file", "Chunks"],
          ["package", "Packages"],
          ["folder", "Folders"],
        ]}
        onChange={(group) => change({ group, zoom: null, select: null })}
      />
      {Boolean(federation?.exposes.length) && (
        <Select
          label="Expose"
          value={state.expose}
          options={[
            ["", "The whole app"],
            ...(federation?.exposes ?? []).map(({ name }) => [name, `./${name}`] as const),
          ]}
          onChange={(expose) => change({ expose })}
        />
      )}
      {(entries.length > 1 || state.entry) && (
        <Select
          label="Entry"
          value={state.entry}
          options={[["", `All ${nounsOf(entries)[1]}`], ...entries.map(({ name }) => [name, name] as const)]}
          onChange={(entry) => change({ entry })}
        />
      )}
      {(loads.length > 1 || state.load) && (
        <Select
          label="Load"
          value={state.load ?? ""}
          options={[["", "Any load"], ...loads.map((load) => [load, LOAD_NAMES[load]] as const)]}
          onChange={(load) => change({ load: load || null })}
        />
      )}
      {(kinds.length > 1 || state.kind) && (
        <Select
          label="Kind"
          value={state.kind ?? ""}
          options={[["", "All kinds"], ...kinds.map((kind) => [kind, KIND_NAMES[kind]] as const)]}
          onChange={(kind) => change({ kind: kind || null })}
        />
      )}
    </>
  );
}
