import { useState } from "react";

const PREFIX = "#stack=";

/** A stack is long and may be private, so its link keeps it in the fragment, which no server is sent. */
export const stackFragment = (stack: string): string => PREFIX + encodeURIComponent(stack.toWellFormed());

export function useStackText(): [string, (stack: string) => void] {
  const [stack, setStack] = useState(() => new URLSearchParams(window.location.hash.slice(1)).get("stack") ?? "");
  return [
    stack,
    (next) => {
      setStack(next);
      const { pathname, search } = window.location;
      window.history.replaceState(window.history.state, "", pathname + search + (next ? stackFragment(next) : ""));
    },
  ];
}
