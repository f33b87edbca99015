import type { MouseEvent, ReactNode } from "react";
import { useKeys } from "@/lib/client/use-keys";
import styles from "./build.module.css";

interface TabBarProps<Tab extends string> {
  tabs: readonly (readonly [tab: Tab, label: string])[];
  current: Tab;
  hrefOf(tab: Tab): string;
  onChange(tab: Tab): void;
  /** Controls at the far end. */
  children?: ReactNode;
}

/** Follows a link in place, but leaves "open in a new tab" to the browser. */
export function onPlainClick(follow: () => void): (event: MouseEvent) => void {
  return (event) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    follow();
  };
}

export function TabBar<Tab extends string>({ tabs, current, hrefOf, onChange, children }: TabBarProps<Tab>): ReactNode {
  useKeys(Object.fromEntries(tabs.map(([tab], index) => [index + 1, () => onChange(tab)])));
  return (
    <div className={styles.bar}>
      <nav aria-label="Views" className={styles.tabs}>
        {tabs.map(([tab, label]) => (
          <a
            key={tab}
            href={hrefOf(tab) || "?"}
            aria-current={tab === current ? "page" : undefined}
            onClick={onPlainClick(() => onChange(tab))}
          >
            {label}
          </a>
        ))}
      </nav>
      <div className="row wrapping push">{children}</div>
    </div>
  );
}
