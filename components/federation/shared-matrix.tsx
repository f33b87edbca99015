import type { ReactNode } from "react";
import { useIsPhone } from "@/lib/client/use-is-phone";
import type { Federation, Resolution } from "@/lib/federation/types";
import type { Consume } from "@/lib/report/federation-app";
import { groupBy, unique } from "@/lib/util/collections";
import { formatBytes } from "@/lib/util/wording";
import { Select } from "../ui/inputs";
import { Badge, Facts, type Tone } from "../ui/marks";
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
  const isPhone = useIsPhone();
  const resolutions = federation.resolutions.filter((each) => each.host === host);
  const resolutionsOf = (app: string, row: Row): Resolution[] =>
    resolutions.filter((each) => each.app === app && each.package === row.package);
  const appColumn = (name: string): Column<Row> => {
    const app = federation.apps.find((each) => each.name === name);
    return {
      key: `app ${name}`,
      label: name,
      isEssential: true,
      value: (row) => unique(resolutionsOf(name, row).map(({ version }) => version ?? "")).join(", "),
      cell: (row) => {
        const found = resolutionsOf(name, row);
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
  const appColumns = unique(resolutions.map(({ app }) => app)).map(appColumn);
  const sizeColumns = [sizeColumn("saved", "Sharing saves"), sizeColumn("fallbacks", "Fallbacks")];
  const stackedCell = (row: Row): ReactNode => {
    const users = appColumns.filter(({ label }) => resolutionsOf(label, row).length > 0);
    const sizes = sizeColumns.filter(({ value }) => value?.(row));
    return (
      <div className={styles.stacked}>
        <strong>{row.package}</strong>
        <Facts rows={[...users, ...sizes].map(({ label, cell }) => [label, cell?.(row)])} />
      </div>
    );
  };
  const packageColumn: Column<Row> = { key: "package", label: "Package", value: (row) => row.package, cell: nameCell };
  // A phone has no room for a column for each app, so there they stand under the package's name.
  const columns: Column<Row>[] = isPhone
    ? [{ ...packageColumn, shape: "wide", cell: stackedCell }]
    : [packageColumn, ...appColumns, ...sizeColumns];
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
        columns={columns}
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
