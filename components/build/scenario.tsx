import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { hasCode } from "@/lib/client/use-code-analysis";
import { type Mark, useForecast, useScenario } from "@/lib/client/use-scenario";
import { goTo, useView } from "@/lib/client/view-state";
import type { SizeChanges } from "@/lib/graph/what-if";
import { shortPathOf } from "@/lib/report/package-path";
import { formatBytes, formatDelta, plural } from "@/lib/util/wording";
import { Button, IconButton } from "../ui/button";
import styles from "./scenario.module.css";
import { ViewLink } from "./view-link";

const MARKS: Record<Mark, { action: string; state: string }> = {
  remove: { action: "Remove", state: "removed" },
  defer: { action: "Make lazy", state: "lazy" },
};
const SHOWN_ENTRIES = 50;

/** Marks a package or module as removed or lazy, or takes the mark away. */
export function MarkButton({ name, mark, children }: { name: string; mark: Mark; children?: ReactNode }): ReactNode {
  const scenario = useScenario();
  const isOn = scenario.markOf(name) === mark;
  return (
    <Button className={styles.toggle} aria-pressed={isOn} onClick={() => scenario.mark([name], isOn ? null : mark)}>
      {children ?? MARKS[mark].action}
    </Button>
  );
}

/** What is marked, and the sizes that a rebuild would have. */
export function ScenarioBar(): ReactNode {
  const build = useBuild();
  const { view } = useView().state;
  const scenario = useScenario();
  const { forecast, error } = useForecast();
  if (scenario.isEmpty || !hasCode(build)) return null;
  const outcome = error ? undefined : forecast?.outcome;
  const entries = (outcome?.entries ?? [])
    .filter(({ bytes }) => bytes.delta)
    .sort((a, b) => a.bytes.delta - b.bytes.delta);
  return (
    <section aria-label="What if" className={styles.bar}>
      <strong>What if</strong>
      {(["remove", "defer"] as const).flatMap((mark) =>
        scenario[mark].map((name) => (
          <span key={`${mark} ${name}`} className={styles.mark}>
            <span className="mono truncate" title={name}>
              {shortPathOf(name)}
            </span>
            <span className="faint">{MARKS[mark].state}</span>
            <IconButton label={`Keep ${name} as it is`} onClick={() => scenario.mark([name], null)}>
              <X />
            </IconButton>
          </span>
        )),
      )}
      <span role="status" className="row wrapping push">
        {error?.message}
        {!outcome && !error && <span className="faint">Following the code…</span>}
        {outcome?.initial && <Prediction name="Initial load" changes={outcome.initial} />}
        {outcome && <Prediction name="Total" changes={outcome.totals} />}
      </span>
      {view !== "composition" && <ViewLink to={goTo("composition")}>See the treemap</ViewLink>}
      <Button onClick={() => scenario.mark([...scenario.remove, ...scenario.defer], null)}>Reset</Button>
      {build.report.entries.length > 1 && entries.length > 0 && (
        <details>
          <summary>{plural(entries.length, "entry changes", "entries change")}</summary>
          {entries.slice(0, SHOWN_ENTRIES).map((entry) => (
            <div key={entry.name}>
              <Prediction name={entry.name} changes={entry} />
            </div>
          ))}
        </details>
      )}
      {outcome?.caveats.map((caveat) => (
        <p key={caveat} className={`faint wrap ${styles.caveat}`}>
          {caveat}
        </p>
      ))}
    </section>
  );
}

function Prediction({ name, changes }: { name: string; changes: SizeChanges }): ReactNode {
  const { head, delta } = changes[useView().state.metric] ?? changes.gzip;
  return (
    <span className="figure">
      <span className="faint">{name}</span> <strong>{formatBytes(head)}</strong>{" "}
      {delta !== 0 && <span className={delta < 0 ? styles.less : styles.more}>{formatDelta(delta)}</span>}
    </span>
  );
}
