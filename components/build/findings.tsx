import { CircleX, Info, TriangleAlert } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Finding } from "@/lib/report/types";
import { groupBy } from "@/lib/util/collections";
import { formatCount } from "@/lib/util/wording";
import { Button } from "../ui/button";
import styles from "./build.module.css";

const ICONS = { error: CircleX, warning: TriangleAlert, info: Info };
const SHOWN_PER_CODE = 3;

interface FindingListProps {
  findings: readonly Finding[];
  /** A link to what a finding is about. */
  linkOf?(finding: Finding): ReactNode;
}

/** Many findings of one code are folded, so that they do not bury the others. */
export function FindingList({ findings, linkOf }: FindingListProps): ReactNode {
  const [unfolded, setUnfolded] = useState<string[]>([]);
  return (
    <ul className={styles.findings}>
      {[...groupBy(findings, (finding) => finding.code)].flatMap(([code, group]) => {
        const shown =
          unfolded.includes(code) || group.length === SHOWN_PER_CODE + 1 ? group : group.slice(0, SHOWN_PER_CODE);
        return shown.map((finding, index) => {
          const Icon = ICONS[finding.severity];
          return (
            <li key={`${code} ${index}`}>
              <Icon role="img" aria-label={finding.severity} className={styles[finding.severity]} />
              <div>
                <code className={styles[finding.severity]}>{code}</code>
                <p className="wrap">{finding.message}</p>
                {index === shown.length - 1 && shown.length < group.length && (
                  <Button style={{ marginTop: 8 }} onClick={() => setUnfolded([...unfolded, code])}>
                    Show {formatCount(group.length - shown.length)} more like this
                  </Button>
                )}
              </div>
              <div>{linkOf?.(finding)}</div>
            </li>
          );
        });
      })}
    </ul>
  );
}
