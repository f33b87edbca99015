import type { MouseEvent } from "react";

/** Follows a link in place, but leaves "open in a new tab" to the browser. */
export function onPlainClick(follow: () => void): (event: MouseEvent) => void {
  return (event) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    follow();
  };
}
