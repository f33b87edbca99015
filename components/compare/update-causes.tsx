import type { ReactNode } from "react";
import { changeIn } from "@/lib/diff/changes";
import type { FileDiff, UpdateCause } from "@/lib/diff/types";
import { describeCascade, describeSameSources, rowsOf, UPDATE_EVENTS } from "@/lib/diff/update-wording";
import { describeChunk } from "@/lib/report/chunk-name";
import { sizeIn } from "@/lib/report/sizes";
import { formatBytes } from "@/lib/util/wording";
import { ChunkName } from "../build/chunk-name";
import { Card, Padded } from "../ui/surfaces";
import { Table } from "../ui/table";
import { useComparison } from "./comparison";
import { CompareLink } from "./parts";

const ROWS = 6;

/** Why a returning user downloads what they do. */
export function UpdateCauses(): ReactNode {
  const { diff, metric } = useComparison();
  const cost = diff.updateCost;
  if (!cost.isDownloaded || !cost.files) return null;
  const notes = [describeSameSources(diff), describeCascade(cost, metric), cost.cure].filter(Boolean);
  return (
    <Card title="What forces the download" note="An edit renames its file, and then every file that names that one">
      {cost.causes.length > 0 && (
        <Table<UpdateCause>
          label="What forces the download"
          rows={cost.causes}
          limit={ROWS}
          columns={[
            {
              key: "name",
              label: "Edit",
              shape: "wide",
              value: ({ name }) => name,
              cell: (cause) => <Edit cause={cause} />,
            },
            {
              key: "forces",
              label: "Forces",
              shape: "number",
              value: (cause) => sizeIn(cause, metric),
              cell: (cause) => formatBytes(sizeIn(cause, metric)),
            },
          ]}
        />
      )}
      {notes.length > 0 && (
        <Padded>
          {notes.map((note) => (
            <p key={note} className="wrap">
              {note}
            </p>
          ))}
        </Padded>
      )}
      {cost.renamedOnly.length > 0 && (
        <Table<FileDiff>
          label="Files that differ only in hashed names"
          rows={rowsOf(diff, cost.renamedOnly)}
          limit={ROWS}
          columns={[
            {
              key: "file",
              label: "Differs only in hashed names",
              shape: "wide",
              cell: ({ head, label }) => <ChunkName path={head ?? ""} label={label} />,
            },
            { key: "size", label: "Download", shape: "number", cell: (row) => formatBytes(changeIn(row, metric).head) },
          ]}
        />
      )}
    </Card>
  );
}

function Edit({ cause: { name, label, kind, change } }: { cause: UpdateCause }): ReactNode {
  const view = kind === "file" ? "files" : "modules";
  return (
    <div className="truncate">
      <strong>
        <CompareLink to={kind === "module" ? { select: name } : { view, q: name }}>
          {describeChunk({ path: name, label })}
        </CompareLink>
      </strong>{" "}
      {UPDATE_EVENTS[change]}
    </div>
  );
}
