import { useSyncExternalStore } from "react";

/** The width below which the style sheets stack their panes. */
const phoneQuery = (): MediaQueryList => window.matchMedia("(width < 720px)");

function subscribe(onChange: () => void): () => void {
  const query = phoneQuery();
  query.addEventListener("change", onChange);
  return () => query.removeEventListener("change", onChange);
}

/** For a view that takes another form on a phone, which styles alone cannot give it. */
export function useIsPhone(): boolean {
  return useSyncExternalStore(
    subscribe,
    () => phoneQuery().matches,
    () => false,
  );
}
