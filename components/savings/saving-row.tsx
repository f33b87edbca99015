import type { ReactNode } from "react";
import { SHRUNK } from "@/lib/client/colours";
import { useBuild } from "@/lib/client/open-build";
import { showModuleAt } from "@/lib/client/view-links";
import { goTo, useView } from "@/lib/client/view-state";
import type { Saving } from "@/lib/graph/savings/saving";
import { sizeIn } from "@/lib/report/sizes";
import { formatBytes, plural } from "@/lib/util/wording";
import { amountOf, SavingAmount, scopeOf } from "../build/saving-amount";
import { MarkButton } from "../build/scenario";
import { ViewLink } from "../build/view-link";
import { Badge, Bar } from "../ui/marks";
import styles from "./savings.module.css";

const KINDS: Record<Saving["kind"], string> = {
  lazy: "lazy import",
  "never-ran": "never ran",
  variants: "few wanted",
  namespace: "not shaken",
  commonjs: "CommonJS",
  effects: "side effects",
  replacement: "replacement",
  duplicate: "duplicate",
  "tiny-chunks": "tiny chunks",
};
const SHOWN_PLACES = 3;

/** `largest` is the most bytes that any saving in the list has, which fills the bar. */
export function SavingRow({ saving, largest }: { saving: Saving; largest: number }): ReactNode {
  const { report } = useBuild();
  const { metric } = useView().state;
  const { kind, subject, title, advice, places, alone, scenario, url } = saving;
  const isPackage = report.packages.some(({ name }) => name === subject);
  const shown = isPackage ? goTo("packages", { select: subject }) : showModuleAt(report, subject);
  return (
    <li>
      <div className={styles.amount}>
        <SavingAmount saving={saving} />
        <Bar parts={[{ value: amountOf(saving).bytes, tint: SHRUNK }]} whole={largest} />
        <span className="faint">{scopeOf(saving)}</span>
      </div>
      <div className={styles.body}>
        <div className="row wrapping">
          <h3 className="wrap">{shown ? <ViewLink to={shown}>{title}</ViewLink> : title}</h3>
          <Badge>{KINDS[kind]}</Badge>
        </div>
        <p className="wrap">
          {advice}{" "}
          {alone &&
            `By itself it saves ${formatBytes(sizeIn(alone, metric))}; the rest is counted under another change. `}
          {url && (
            <a href={url} target="_blank" rel="noreferrer">
              How to replace it
            </a>
          )}
        </p>
        {places.slice(0, SHOWN_PLACES).map((place) => (
          <Place key={`${place.module}:${place.line}`} {...place} />
        ))}
        {places.length > SHOWN_PLACES && (
          <span className="faint">and {plural(places.length - SHOWN_PLACES, "more place")}</span>
        )}
      </div>
      {scenario && (
        <MarkButton name={subject} mark={scenario.remove.length ? "remove" : "defer"}>
          Try it
        </MarkButton>
      )}
    </li>
  );
}

function Place({ module, line, text }: Saving["places"][number]): ReactNode {
  const to = showModuleAt(useBuild().report, module);
  const label = line ? `${module}:${line}` : module;
  return (
    <div className="mono truncate" title={text}>
      {to ? <ViewLink to={to}>{label}</ViewLink> : label} <span className="faint">{text}</span>
    </div>
  );
}
