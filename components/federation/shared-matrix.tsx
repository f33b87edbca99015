import type { ReactNode } from "react";
import type { Federation, Resolution } from "@/lib/federation/types";
import type { Consume } from "@/lib/report/federation-app";
import { groupBy, unique } from "@/lib/util/collections";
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

const nameCell = (row: Row): ReactNode => <div className={`wrap ${styles.package}`}>{row.package}</div>;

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
    const app = federation.apps.find((each) => each.name === name);
    const resolutionsOf = (row: Row): Resolution[] =>
      resolutions.filter((each) => each.app === name && each.package === row.package);
    return {
      key: `app ${name}`,
      label: name,
      isEssential: true,
      value: (row) => unique(resolutionsOf(row).map(({ version }) => version ?? "")).join(", "),
      cell: (row) => {
        const found = resolutionsOf(row);
        if (!app || !found.length) return <span className="faint">–</span>;
        const byResult = groupBy(found, ({ version, outcome }) => `${version} ${outcome}`);
        return [...byResult].map(([key, same]) => <Outcome key={key} app={app} resolutions={same} />);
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
          { key: "package", label: "Package", value: (row) => row.package, cell: nameCell },
          ...unique(resolutions.map(({ app }) => app)).map(appColumn),
          sizeColumn("saved", "Sharing saves"),
          sizeColumn("fallbacks", "Fallbacks"),
        ]}
      />
    </Card>
  );
}

/** What some requests of an app come to, which differ only in their ranges. */
function Outcome({ app, resolutions }: { app: Federation["apps"][number]; resolutions: Resolution[] }): ReactNode {
  const [resolution] = resolutions;
  const ranges = unique(resolutions.map((each) => each.requiredVersion ?? "any"));
  const { version, otherwise, requiredVersion } = resolution;
  const ofPackage = (app.consumes ?? app.shared).filter(({ name }) => name === resolution.package);
  const use: Consume | undefined = ofPackage.find((each) => each.requiredVersion === requiredVersion) ?? ofPackage[0];
  const [tone, note] = OUTCOMES[resolution.outcome];
  const flags = [
    use?.singleton && (use.isCertain ? "singleton" : "singleton?"),
    use?.eager && "eager",
    use?.singleton && use.strictVersion && "strict",
  ].filter(Boolean);
  const gets = version && `gets ${version}${otherwise ? ` or ${otherwise}` : ""}`;
  let has = use?.hasFallback ? "has none known" : "has no copy";
  if (use?.version) has = `has ${use.version}${use.isVersionInferred ? " (inferred)" : ""}`;
  return (
    <div className={styles.cell}>
      <Badge tone={otherwise && tone === "good" ? "warn" : tone}>{[gets, note].filter(Boolean).join(", ")}</Badge>{" "}
      <span className="faint">{flags.join(" · ")}</span>
      <div className="faint">
        {has}, needs {ranges.join(" and ")}
      </div>
    </div>
  );
}
