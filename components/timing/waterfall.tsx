import type { CSSProperties, ReactNode } from "react";
import { cssColourOf, NO_MODULE, OWN_CODE } from "@/lib/client/colours";
import { useBuild } from "@/lib/client/open-build";
import { useTints } from "@/lib/client/use-tints";
import type { ReportFile } from "@/lib/report/types";
import type { Visit, VisitRequest } from "@/lib/report/visit";
import { formatDuration } from "@/lib/util/duration";
import { baseName } from "@/lib/util/paths";
import { formatBytes, formatShare } from "@/lib/util/wording";
import { FileLink } from "../build/file-link";
import { Badge, CutName } from "../ui/marks";
import { Card } from "../ui/surfaces";
import { Table } from "../ui/table";
import styles from "./timing.module.css";

const ROWS = 40;
const ORIGIN = /^\w+:\/\/[^/]*/;
// Text this small gains nothing from compression.
const SMALLEST_WORTH_COMPRESSING = 1400;

const nameOf = (file: ReportFile): string => file.label ?? baseName(file.path);

export function Waterfall({ visit }: { visit: Visit }): ReactNode {
  const files = new Map<string | null, ReportFile>(useBuild().report.files.map((file) => [file.path, file]));
  const lengthMs = visit.requests.reduce((last, { endMs }) => Math.max(last, endMs), 1);
  const initiatorOf = ({ initiator }: VisitRequest): string => {
    const file = files.get(initiator);
    return file ? nameOf(file) : (initiator ?? "").replace(ORIGIN, "");
  };
  return (
    <Card
      title="Requests"
      note={`${visit.url} · over ${formatDuration(lengthMs)}; the pale part of a bar is the wait for the first byte`}
    >
      <Table<VisitRequest>
        label="Requests"
        rows={visit.requests}
        limit={ROWS}
        canExport
        columns={[
          {
            key: "file",
            label: "File",
            shape: "wide",
            value: ({ url }) => url,
            cell: (request) => <RequestName request={request} file={files.get(request.file)} />,
          },
          {
            key: "initiator",
            label: "Asked for by",
            value: initiatorOf,
            cell: (request) => (
              <div className={`truncate faint ${styles.initiator}`} title={request.initiator ?? undefined}>
                {initiatorOf(request)}
              </div>
            ),
          },
          {
            key: "transferred",
            label: "Transferred",
            isEssential: true,
            shape: "number",
            value: ({ transferred }) => transferred,
            cell: ({ transferred, encoding }) => (
              <>
                {encoding && <span className="faint">{encoding} </span>}
                {formatBytes(transferred)}
              </>
            ),
          },
          {
            key: "unused",
            label: "Unused",
            shape: "number",
            value: ({ unusedBytes }) => unusedBytes ?? null,
            cell: ({ unusedBytes, file }) =>
              unusedBytes === undefined ? "–" : formatShare(unusedBytes, files.get(file)?.bytes ?? unusedBytes),
          },
          {
            key: "start",
            label: "Start",
            shape: "number",
            value: ({ startMs }) => startMs,
            cell: ({ startMs }) => formatDuration(startMs),
          },
          {
            key: "end",
            label: "End",
            shape: "number",
            value: ({ endMs }) => endMs,
            cell: ({ endMs }) => formatDuration(endMs),
          },
          {
            key: "span",
            label: "Timeline",
            shape: "bar",
            cell: (request) => <Span request={request} file={files.get(request.file)} lengthMs={lengthMs} />,
          },
        ]}
      />
    </Card>
  );
}

interface RowProps {
  request: VisitRequest;
  file: ReportFile | undefined;
}

function RequestName({ request, file }: RowProps): ReactNode {
  return (
    <div className="row">
      {file ? <FileLink file={file} /> : <CutName name={request.url} />}
      {request.file === null && <Badge>document</Badge>}
      {file?.thirdParty && <Badge>{file.thirdParty}</Badge>}
      {!request.isInitial && <Badge>later</Badge>}
      {!request.encoding && request.transferred > SMALLEST_WORTH_COMPRESSING && (
        <Badge tone="warn">not compressed</Badge>
      )}
    </div>
  );
}

/** It only repeats the times that stand beside it, so screen readers skip it. */
function Span({
  request: { startMs, firstByteMs, endMs },
  file,
  lengthMs,
}: RowProps & { lengthMs: number }): ReactNode {
  const place = (from: number, to: number): CSSProperties => ({
    left: `${(100 * from) / lengthMs}%`,
    width: `${(100 * (to - from)) / lengthMs}%`,
  });
  const tints = useTints();
  const largest = file?.modules[0];
  const tint = largest ? tints.ofModule(largest) : file && OWN_CODE;
  return (
    <div aria-hidden className={styles.track} style={{ color: cssColourOf(tint ?? NO_MODULE) }}>
      <span className={styles.waiting} style={place(startMs, firstByteMs)} />
      <span style={place(firstByteMs, endMs)} />
    </div>
  );
}
