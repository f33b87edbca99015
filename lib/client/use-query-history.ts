import { usePathname, useSearchParams } from "next/navigation";
import { useEffect } from "react";

/**
 * Makes Back and Forward within one page a change of query and no more. Left alone, Next fetches the page again for
 * an entry from before a reload, and its late answer undoes whatever the user did meanwhile. No page reads its query
 * on the server, so the router state on show serves for all of its entries.
 */
export function useQueryHistory(): void {
  const pathname = usePathname();
  const query = useSearchParams();
  useEffect(() => {
    const shownPath = window.location.pathname;
    const state: unknown = window.history.state;
    const onPopState = (event: PopStateEvent): void => {
      if (!event.isTrusted || window.location.pathname !== shownPath) return;
      event.stopImmediatePropagation();
      window.history.replaceState(state, "");
      window.dispatchEvent(new PopStateEvent("popstate", { state }));
    };
    window.addEventListener("popstate", onPopState, { capture: true });
    return () => window.removeEventListener("popstate", onPopState, { capture: true });
  }, [pathname, query]);
}
