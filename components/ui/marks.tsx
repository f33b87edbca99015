import { Fragment, type ReactNode } from "react";
import { cssColourOf, type Tint } from "@/lib/client/colours";
import { formatBytes } from "@/lib/util/wording";
import styles from "./marks.module.css";

export type Tone = "neutral" | "accent" | "bad" | "warn" | "good";

export function Badge({
  tone = "neutral",
  icon,
  children,
}: {
  tone?: Tone;
  icon?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <span className={`${styles.badge} ${styles[tone] ?? ""}`}>
      {icon}
      <span className="truncate">{children}</span>
    </span>
  );
}

export const Swatch = ({ tint }: { tint: Tint }): ReactNode => (
  <span className={styles.swatch} style={{ background: cssColourOf(tint) }} />
);

/** A name that is cut to fit. A path loses its start, as its end says the most. */
export function CutName({ name }: { name: string }): ReactNode {
  return (
    <span className={name.includes("/") ? "truncate truncate-start" : "truncate"}>
      <bdi>{name}</bdi>
    </span>
  );
}

/** Parts of a whole. It only repeats figures that stand beside it, so screen readers skip it. */
export function Bar({
  parts,
  whole,
}: {
  parts: { value: number; tint: Tint; label?: string }[];
  whole: number;
}): ReactNode {
  return (
    <span aria-hidden className={styles.bar}>
      {parts
        .filter(({ value }, index) => value > (index ? whole / 100 : 0))
        .map(({ value, tint, label }, index) => (
          <span
            key={index}
            title={label && `${label}: ${formatBytes(value)}`}
            style={{ width: `${(100 * value) / whole}%`, background: cssColourOf(tint) }}
          />
        ))}
    </span>
  );
}

/** A row of headline figures. Each child is a link or a `div` around one `Figure`. */
export const Figures = ({ children }: { children: ReactNode }): ReactNode => (
  <div className={styles.figures}>{children}</div>
);

export function Figure({ label, value, note }: { label: string; value: ReactNode; note: ReactNode }): ReactNode {
  return (
    <>
      <span className="faint">{label}</span>
      <span className={`figure ${styles.value}`}>{value}</span>
      <span className="faint">{note}</span>
    </>
  );
}

/** Names and values. A row whose value is null or false is left out. */
export function Facts({ rows }: { rows: [name: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className={styles.facts}>
      {rows
        .filter(([, value]) => value !== null && value !== undefined && value !== false)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

const UNITS: [Intl.RelativeTimeFormatUnit, number][] = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

function describeTime(time: Date): string {
  const seconds = (time.getTime() - Date.now()) / 1000;
  if (Math.abs(seconds) > 30 * 86_400) return time.toLocaleDateString("en", { dateStyle: "medium" });
  const [unit, length] = UNITS.find(([, each]) => Math.abs(seconds) >= each) ?? [];
  return unit && length
    ? new Intl.RelativeTimeFormat("en", { numeric: "auto" }).format(Math.round(seconds / length), unit)
    : "just now";
}

export function Time({ at }: { at: string }): ReactNode {
  const time = new Date(at);
  return (
    <time dateTime={at} title={time.toLocaleString()} className="figure">
      {describeTime(time)}
    </time>
  );
}
