import { ChevronRight, CircleX, Info, TriangleAlert } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Finding } from "@/lib/report/types";
import { groupBy } from "@/lib/util/collections";
import { plural } from "@/lib/util/wording";
import { useShowMore } from "../ui/show-more";
import styles from "./findings.module.css";

const ICONS = { error: CircleX, warning: TriangleAlert, info: Info };
const FOLDED_FROM = 3;
const SHOWN_WHEN_OPEN = 20;

interface FindingListProps {
  findings: readonly Finding[];
  /** A link to what a finding is about. */
  linkOf?(finding: Finding): ReactNode;
}

/** Like findings are one row, so that they do not bury the others. */
export function FindingList({ findings, linkOf }: FindingListProps): ReactNode {
  const groups = groupBy(findings, ({ code, severity }) => `${code} ${severity}`);
  return (
    <ul className={styles.findings}>
      {[...groups].flatMap(([key, group]) => {
        if (group.length >= FOLDED_FROM) return <LikeFindings key={key} findings={group} linkOf={linkOf} />;
        return group.map((finding, index) => (
          <li key={`${key} ${index}`} className={styles.finding}>
            <Heading finding={finding} />
            <p className={styles.message}>{finding.message}</p>
            <div className={styles.action}>{linkOf?.(finding)}</div>
          </li>
        ));
      })}
    </ul>
  );
}

function Heading({ finding: { severity, code }, children }: { finding: Finding; children?: ReactNode }): ReactNode {
  const Icon = ICONS[severity];
  return (
    <>
      <Icon role="img" aria-label={severity} className={styles[severity]} />
      <span className="row wrapping">
        <code className={styles[severity]}>{code}</code>
        {children}
      </span>
    </>
  );
}

function LikeFindings({ findings, linkOf }: FindingListProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [shown, more] = useShowMore(findings, SHOWN_WHEN_OPEN, "plain");
  const [first] = findings;
  return (
    <li>
      <button type="button" aria-expanded={isOpen} className={styles.finding} onClick={() => setIsOpen(!isOpen)}>
        <Heading finding={first}>
          <strong>{plural(findings.length, "finding")}</strong>
        </Heading>
        {!isOpen && (
          <span className={styles.message}>
            <span className="faint">The first: </span>
            {first.message}
          </span>
        )}
        <ChevronRight aria-hidden className={styles.twisty} />
      </button>
      {isOpen && (
        <ul className={styles.each}>
          {shown.map((finding, index) => (
            <li key={index} className="row">
              <p className="wrap fill">{finding.message}</p>
              {linkOf?.(finding)}
            </li>
          ))}
          {more && <li>{more}</li>}
        </ul>
      )}
    </li>
  );
}
