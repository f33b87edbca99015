import type { ReactNode } from "react";
import type { Federation, Resolution } from "@/lib/federation/types";
import { unique } from "@/lib/util/collections";
import { formatBytes } from "@/lib/util/wording";
import { Select } from "../ui/inputs";
import { Badge, type Tone } from "../ui/marks";
import { Card } from "../ui/surfaces";
import { type Column, Table } from "../ui/table";
import styles from "./federation.module.css";

type Row = Federation["sharing"][number];

const OUTCOMES: Record<Resolution["outcome"], [Tone, string]> = {
  satisfied: ["good", ""],
  "own-copy": ["warn", "own copy"],
  "out-of-range": ["bad", "out of range"],
  throws: ["bad", "throws"],
  unknown: ["neutral", "unknown"],
};

export function SharedMatrix({
  federation,
  host,
  onHost,
}: {
  federation: Federation;
  host: string;
  onHost(host: string): void;
}): ReactNode {
  const resolutions = federation.resolutions.filter((each) => each.host === host);
  const appColumn = (name: string): Column<Row> => {
    const resolutionOf = (row: Row): Resolution | undefined =>
      resolutions.find((each) => each.app === name && each.package === row.package);
    return {
      key: `app ${name}`,
      label: name,
      value: (row) => resolutionOf(row)?.version ?? "",
      cell: (row) => {
        const resolution = resolutionOf(row);
        const use = federation.apps.find((app) => app.name === name)?.shared.find((each) => each.name === row.package);
        if (!resolution || !use) return <span className="faint">–</span>;
        const [tone, note] = OUTCOMES[resolution.outcome];
        const flags = [
          use.singleton && (use.isCertain ? "singleton" : "singleton?"),
          use.eager && "eager",
          use.singleton && use.strictVersion && "strict",
        ].filter(Boolean);
        return (
          <div className={styles.cell}>
            <Badge tone={tone}>
              {[resolution.version && `gets ${resolution.version}`, note].filter(Boolean).join(", ")}
            </Badge>{" "}
            <span className="faint">{flags.join(" · ")}</span>
            <div className="faint">
              {use.version ? `has ${use.version}` : "has none known"}, needs {use.requiredVersion ?? "any"}
            </div>
          </div>
        );
      },
    };
  };
  const sizeColumn = (key: "saved" | "fallbacks", label: string): Column<Row> => ({
    key,
    label,
    shape: "number",
    value: (row) => row[key].bytes,
    cell: (row) => (row[key].bytes ? formatBytes(row[key].bytes) : "–"),
  });
  return (
    <Card
      title="Shared packages"
      note={`The version that each app will get when ${host} is visited`}
      actions={
        federation.hosts.length > 1 && (
          <Select label="Host" value={host} options={federation.hosts.map((name) => [name, name])} onChange={onHost} />
        )
      }
    >
      <Table<Row>
        label="Shared packages"
        rows={federation.sharing.filter((row) => row.host === host)}
        limit={20}
        canExport
        empty="These apps share no packages."
        columns={[
          { key: "package", label: "Package", value: (row) => row.package },
          ...unique(resolutions.map(({ app }) => app)).map(appColumn),
          sizeColumn("saved", "Sharing saves"),
          sizeColumn("fallbacks", "Fallbacks"),
        ]}
      />
    </Card>
  );
}
