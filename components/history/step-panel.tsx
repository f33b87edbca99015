import { ChevronLeft, ChevronRight, X } from "lucide-react";
import Link from "next/link";
import { lazy, type ReactNode, Suspense } from "react";
import { withTarget } from "@/lib/api/target-links";
import { buildNameOf } from "@/lib/client/build-data";
import { compareLink } from "@/lib/client/compare-state";
import { useProjectState } from "@/lib/client/project-state";
import { maxBy } from "@/lib/util/collections";
import { Button, buttonClass, IconButton } from "../ui/button";
import { Delta } from "./delta";
import styles from "./history.module.css";
import type { Subject } from "./step-causes";
import { riseOf, type Step } from "./steps";

const StepCauses = lazy(() => import("./step-causes"));

interface StepPanelProps {
  steps: Step[];
  subject: Subject;
  /** The end of the sentence "This build …". */
  gap: string;
}

/** A route that came or went has the code that it loads as its cause. Of a package that may be hidden, nothing is known. */
function isExplicable(step: Step, previous: Step, { entry }: Subject): boolean {
  const known = [step, previous].filter(({ value }) => value !== null);
  return known.length >= (entry ? 1 : 2);
}

/** Under the chart: why the chosen build differs from the one before it. */
export function StepPanel({ steps, subject, gap }: StepPanelProps): ReactNode {
  const [state, change] = useProjectState();
  const step = steps.find(({ build }) => build.id === state.step);
  const choose = (next: Step | undefined): void => change({ step: next?.build.id ?? null });
  if (!step) return <Invitation steps={steps} onChoose={choose} />;

  const { build, previous } = step;
  const next = steps.find((each) => each.previous === step);
  const rise = riseOf(step);
  const buildInGap = [step, previous].find((each) => each?.value === null)?.build;
  const linkTo = (each: Step): ReactNode => (
    <Link prefetch={false} href={withTarget(`/builds/${each.build.id}`, subject.target)}>
      <strong>{buildNameOf(each.build)}</strong>
    </Link>
  );
  return (
    <section aria-label="Cause of the step" className={styles.step}>
      <header className="row wrapping">
        <p className="wrap">
          {previous && <>From {linkTo(previous)} to </>}
          {linkTo(step)}
          {rise !== null && (
            <>
              : <Delta bytes={rise} />
            </>
          )}
          {!previous && " is the first build shown."}
        </p>
        <div className="row push">
          {previous && (
            <Link
              prefetch={false}
              className={buttonClass()}
              href={compareLink(previous.build.id, build.id, subject.target)}
            >
              Full comparison
            </Link>
          )}
          <IconButton label="Earlier step" disabled={!previous} onClick={() => choose(previous)}>
            <ChevronLeft aria-hidden />
          </IconButton>
          <IconButton label="Later step" disabled={!next} onClick={() => choose(next)}>
            <ChevronRight aria-hidden />
          </IconButton>
          <IconButton label="Close" onClick={() => choose(undefined)}>
            <X aria-hidden />
          </IconButton>
        </div>
      </header>
      {buildInGap && (
        <p className="faint wrap">
          {buildNameOf(buildInGap)} {gap}.
        </p>
      )}
      {previous && isExplicable(step, previous, subject) && (
        <Suspense>
          <StepCauses base={previous.build.id} head={build.id} subject={subject} />
        </Suspense>
      )}
    </section>
  );
}

function Invitation({ steps, onChoose }: { steps: Step[]; onChoose(step: Step): void }): ReactNode {
  if (steps.length < 2) return null;
  const largest = maxBy(steps, (step) => Math.abs(riseOf(step) ?? 0));
  const rise = largest && riseOf(largest);
  return (
    <div className={`row wrapping ${styles.invitation}`}>
      <span className="faint">Choose a point to see what caused its step.</span>
      {rise ? (
        <Button onClick={() => onChoose(largest)}>
          Largest step: <Delta bytes={rise} />
        </Button>
      ) : null}
    </div>
  );
}
