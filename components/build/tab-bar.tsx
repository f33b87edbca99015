import { Ellipsis } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { onPlainClick } from "@/lib/client/on-plain-click";
import { useKeys } from "@/lib/client/use-keys";
import { IconButton } from "../ui/button";
import styles from "./tab-bar.module.css";

interface TabBarProps<Tab extends string> {
  tabs: readonly (readonly [tab: Tab, label: string])[];
  current: Tab;
  hrefOf(tab: Tab): string;
  onChange(tab: Tab): void;
  /** Controls at the far end. */
  children?: ReactNode;
  /** Buttons after those, which a phone shows only when asked. */
  actions?: ReactNode;
}

export function TabBar<Tab extends string>({
  tabs,
  current,
  hrefOf,
  onChange,
  children,
  actions,
}: TabBarProps<Tab>): ReactNode {
  useKeys(Object.fromEntries(tabs.map(([tab], index) => [index + 1, () => onChange(tab)])));
  const [showsActions, setShowsActions] = useState(false);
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
      <div className={styles.controls}>
        {children}
        {actions && (
          <>
            <IconButton
              label="Actions"
              aria-expanded={showsActions}
              className={styles.actionsButton}
              onClick={() => setShowsActions(!showsActions)}
            >
              <Ellipsis />
            </IconButton>
            <div className={`row wrapping ${showsActions ? "" : "not-on-phones"}`}>{actions}</div>
          </>
        )}
      </div>
    </div>
  );
}
