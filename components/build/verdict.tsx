import type { ReactNode } from "react";
import type { PolicyResult } from "@/lib/diff/check-policy";
import type { Finding } from "@/lib/report/types";
import { Badge } from "../ui/marks";
import { Card, Padded } from "../ui/surfaces";
import styles from "./build.module.css";
import { FindingList } from "./findings";

interface VerdictProps extends Partial<PolicyResult> {
  verdict: string;
  /** Which build it is compared with, and why. */
  reason?: string;
  action?: ReactNode;
  federationFindings?: Finding[];
}

export function Verdict({
  verdict,
  reason,
  action,
  breaches = [],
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
