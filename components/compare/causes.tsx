import { Fragment, type ReactNode } from "react";
import { GROWN, SHRUNK } from "@/lib/client/colours";
import { changeIn } from "@/lib/diff/changes";
import type { Cause } from "@/lib/diff/types";
import { describeEvent, isEstimated } from "@/lib/diff/verdict";
import { describeChunk } from "@/lib/report/chunk-name";
import { sizeIn } from "@/lib/report/sizes";
import { formatCount } from "@/lib/util/wording";
import { Bar, Swatch } from "../ui/marks";
import { WithSigns } from "../ui/signs";
import { Card } from "../ui/surfaces";
import { Table } from "../ui/table";
import { useComparison } from "./comparison";
import { CompareLink, Delta } from "./parts";

const SHOWN_IMPORTERS = 2;

export function Causes(): ReactNode {
  const { diff, metric } = useComparison();
  const deltaOf = (cause: Cause): number => changeIn(cause, metric).delta;
  const largest = diff.causes.reduce((most, cause) => Math.max(most, Math.abs(deltaOf(cause))), 1);
  const barCell = (cause: Cause): ReactNode => (
    <Bar parts={[{ value: Math.abs(deltaOf(cause)), tint: deltaOf(cause) > 0 ? GROWN : SHRUNK }]} whole={largest} />
  );
  const totalCell = (cause: Cause): ReactNode => {
    if (!isEstimated(cause, metric)) return <Delta bytes={deltaOf(cause)} />;
    return (
      <span title="Other modules moved its compressed share, so this is worked out from its raw change">
        <WithSigns text="≈" /> <Delta bytes={deltaOf(cause)} />
      </span>
    );
  };
  return (
    <Card title="Causes" note="The largest change first">
      <Table<Cause>
        label="Causes"
        rows={diff.causes}
        limit={10}
        canExport
        empty="Nothing changed by more than a minifier’s noise."
        columns={[
          {
            key: "cause",
            label: "Cause",
            shape: "wide",
            value: ({ name }) => name,
            cell: (cause) => <Story cause={cause} />,
          },
          { key: "bar", label: "Against the largest", shape: "bar", cell: barCell },
          { key: "total", label: "Total", shape: "number", isEssential: true, value: deltaOf, cell: totalCell },
          diff.initial !== null && {
            key: "initial",
            label: "Initial",
            shape: "number",
            value: (cause) => sizeIn(cause.initial, metric),
            cell: (cause) => <Delta bytes={sizeIn(cause.initial, metric)} />,
          },
        ]}
      />
    </Card>
  );
}

/** What it is, what happened to it, and who brought it in. */
function Story({ cause }: { cause: Cause }): ReactNode {
  const { tints } = useComparison();
  const { kind, name, importers } = cause;
  return (
    <div className="row">
      {kind !== "asset" && kind !== "unattributed" && (
        <Swatch tint={tints.ofPackage(kind === "module" ? null : name)} />
      )}
      <span className="wrap" style={{ whiteSpace: "normal" }}>
        <strong>{nameOf(cause)}</strong> <WithSigns text={describeEvent(cause)} />
        {importers.slice(0, SHOWN_IMPORTERS).map((path, index) => (
          <Fragment key={path}>
            {index ? ", " : ", imported by "}
            <CompareLink to={{ select: path }}>{path}</CompareLink>
          </Fragment>
        ))}
        {importers.length > SHOWN_IMPORTERS && ` and ${formatCount(importers.length - SHOWN_IMPORTERS)} more`}
      </span>
    </div>
  );
}

function nameOf({ name, label, kind }: Cause): ReactNode {
  if (kind === "unattributed") return `(${name})`;
  const view = kind === "asset" ? "files" : "modules";
  return (
    <CompareLink to={kind === "module" ? { select: name } : { view, q: name }}>
      {describeChunk({ path: name, label })}
    </CompareLink>
  );
}
