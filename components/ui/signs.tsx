import { ArrowLeft, ArrowRight, EqualApproximately, type LucideIcon } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import styles from "./marks.module.css";

const ICONS: Record<string, LucideIcon> = { "→": ArrowRight, "←": ArrowLeft, "≈": EqualApproximately };
const AROUND_SIGNS = /([→←≈])/;

/** Text with signs that our font lacks, as do some systems' fonts. Each is drawn, and still read out and copied. */
export function WithSigns({ text }: { text: string }): ReactNode {
  return text.split(AROUND_SIGNS).map((part, index) => {
    if (index % 2 === 0) return part;
    const Icon = ICONS[part];
    return (
      <Fragment key={index}>
        <span className={styles.spoken}>{part}</span>
        <Icon aria-hidden className={styles.sign} />
      </Fragment>
    );
  });
}
