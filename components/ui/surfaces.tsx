import { type ReactNode, useId } from "react";
import styles from "./surfaces.module.css";

interface Parent {
  children: ReactNode;
}

/** A scrolling column of cards. */
export function Page({ isNarrow, children }: Parent & { isNarrow?: boolean }): ReactNode {
  return (
    <div className={styles.scroller}>
      <div className={`${styles.page} ${isNarrow ? styles.narrow : ""}`}>{children}</div>
    </div>
  );
}

export const Columns = ({ children }: Parent): ReactNode => <div className={styles.columns}>{children}</div>;
export const Toolbar = ({ children }: Parent): ReactNode => <div className={styles.toolbar}>{children}</div>;
export const Padded = ({ children }: Parent): ReactNode => <div className={`stack ${styles.padded}`}>{children}</div>;

/** The details of a selection. `className` places them on a wide screen, and on a phone they cover the view's foot. */
export function Sheet({ label, className, children }: Parent & { label: string; className: string }): ReactNode {
  return (
    <section aria-label={label} className={`${styles.sheet} ${className}`}>
      {children}
    </section>
  );
}

interface CardProps extends Parent {
  title?: string;
  note?: ReactNode;
  actions?: ReactNode;
}

export function Card({ title, note, actions, children }: CardProps): ReactNode {
  const id = useId();
  return (
    <section className={styles.card} aria-labelledby={title && id}>
      {title && (
        <header>
          <h2 id={id}>{title}</h2>
          {note && <span className="faint">{note}</span>}
          {actions && <div className="row wrapping push">{actions}</div>}
        </header>
      )}
      {children}
    </section>
  );
}

export interface Point {
  x: number;
  y: number;
}

/** Follows the pointer, on whichever side has more room. `at` is in the window's coordinates. */
export function Tooltip({ at, children }: Parent & { at: Point }): ReactNode {
  const [toLeft, toTop] = [at.x > window.innerWidth * 0.55, at.y > window.innerHeight - 160];
  const translate = `${toLeft ? "calc(-100% - 14px)" : "14px"} ${toTop ? "calc(-100% - 14px)" : "14px"}`;
  return (
    <div role="tooltip" className={styles.tooltip} style={{ left: at.x, top: at.y, translate }}>
      {children}
    </div>
  );
}
