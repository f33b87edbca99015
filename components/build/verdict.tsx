import type { ReactNode } from "react";
import type { Acceptance, AcceptedBreach } from "@/lib/diff/acceptance";
import type { PolicyResult } from "@/lib/diff/check-policy";
import type { Finding } from "@/lib/report/types";
import { Badge, Time } from "../ui/marks";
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
  return (
    <Card>
      <Padded>
        <div className="row" style={{ gap: 16 }}>
          <div style={{ flex: 1 }}>
            <p className={styles.verdict}>{verdict}</p>
            {reason && <p className="faint">{reason}</p>}
          </div>
          {action}
        </div>
        {breaches.map(({ message }, index) => (
          <p key={index} className="wrap">
            <Badge tone="bad">Failed</Badge> {message}
          </p>
        ))}
        {breaches.length > 0 && breachAction}
        {accepted.map(({ message, acceptance }, index) => (
          <div key={index} className="row" style={{ gap: 16 }}>
            <div className="wrap" style={{ flex: 1 }}>
              <p>
                <Badge tone="warn">Accepted</Badge> {message}
              </p>
              <p className="faint">
                By {acceptance.by}, <Time at={acceptance.at} />: {acceptance.reason}
              </p>
            </div>
            {acceptanceAction?.(acceptance)}
          </div>
        ))}
        {unchecked.map((note, index) => (
          <p key={index} className="wrap faint">
            <Badge>Not checked</Badge> {note}
          </p>
        ))}
      </Padded>
      {federationFindings.length > 0 && (
        <div className={styles.why}>
          <FindingList findings={federationFindings} />
        </div>
      )}
    </Card>
  );
}
