import type { ReactNode } from "react";
import type { Acceptance, AcceptedBreach } from "@/lib/diff/acceptance";
import type { PolicyResult } from "@/lib/diff/check-policy";
import type { Finding } from "@/lib/report/types";
import { Badge, Time } from "../ui/marks";
import { SomeOf } from "../ui/show-more";
import { WithSigns } from "../ui/signs";
import { Card, Padded } from "../ui/surfaces";
import styles from "./build.module.css";
import { FindingList } from "./findings";

interface VerdictProps extends Partial<PolicyResult> {
  verdict: string;
  /** Which build it is compared with, and why. */
  reason?: string;
  action?: ReactNode;
  accepted?: AcceptedBreach[];
  /** Shown under the failed checks, and beside each acceptance. */
  breachAction?: ReactNode;
  acceptanceAction?(acceptance: Acceptance): ReactNode;
  federationFindings?: Finding[];
}

const SHOWN_CHECKS = 8;

export function Verdict({
  verdict,
  reason,
  action,
  breaches = [],
  accepted = [],
  breachAction,
  acceptanceAction,
  unchecked = [],
  federationFindings = [],
}: VerdictProps): ReactNode {
  // A finding that a rule fails on is among the checks already, under its code.
  const checked = new Set([...breaches, ...accepted].map(({ message }) => message));
  const otherFindings = federationFindings.filter(({ code, message }) => !checked.has(`${code}: ${message}`));
  return (
    <Card>
      <Padded>
        <div className="row wrapping">
          <div className={styles.statement}>
            <p className={styles.verdict}>
              <WithSigns text={verdict} />
            </p>
            {reason && <p className="faint">{reason}</p>}
          </div>
          {action}
        </div>
        <SomeOf items={breaches} limit={SHOWN_CHECKS}>
          {({ message }, index) => (
            <p key={index} className="wrap">
              <Badge tone="bad">Failed</Badge> <WithSigns text={message} />
            </p>
          )}
        </SomeOf>
        {breaches.length > 0 && breachAction}
        <SomeOf items={accepted} limit={SHOWN_CHECKS}>
          {(breach, index) => <Accepted key={index} breach={breach} action={acceptanceAction?.(breach.acceptance)} />}
        </SomeOf>
        <SomeOf items={unchecked} limit={SHOWN_CHECKS}>
          {(note, index) => (
            <p key={index} className="wrap faint">
              <Badge>Not checked</Badge> {note}
            </p>
          )}
        </SomeOf>
      </Padded>
      {otherFindings.length > 0 && (
        <div className={styles.why}>
          <FindingList findings={otherFindings} />
        </div>
      )}
    </Card>
  );
}

function Accepted({
  breach: { message, acceptance },
  action,
}: {
  breach: AcceptedBreach;
  action: ReactNode;
}): ReactNode {
  return (
    <div className="row wrapping">
      <div className={styles.statement}>
        <p>
          <Badge tone="warn">Accepted</Badge> <WithSigns text={message} />
        </p>
        <p className="faint">
          By {acceptance.by}, <Time at={acceptance.at} />: {acceptance.reason}
        </p>
      </div>
      {action}
    </div>
  );
}
