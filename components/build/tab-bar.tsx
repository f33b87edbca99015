import { type ReactNode, useEffect, useRef } from "react";
import { onPlainClick } from "@/lib/client/on-plain-click";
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

export function TabBar<Tab extends string>({ tabs, current, hrefOf, onChange, children }: TabBarProps<Tab>): ReactNode {
  useKeys(Object.fromEntries(tabs.map(([tab], index) => [index + 1, () => onChange(tab)])));
  const bar = useRef<HTMLDivElement>(null);
  // On a phone the bar scrolls away with the view, and the next view must start at its top.
  useEffect(() => void bar.current?.scrollIntoView({ block: "nearest" }), [current]);
  return (
    <div ref={bar} className={styles.bar}>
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
