import type { Progress } from "../analysis/measure-shipped";

const INTERVAL_MS = 100;

/** Progress comes once for each file, and sending and drawing it thousands of times would take longer than the work does. */
export function throttleProgress(show: (progress: Progress) => void): (progress: Progress) => void {
  let shownAt = -Infinity;
  return (progress) => {
    if (performance.now() - shownAt < INTERVAL_MS) return;
    shownAt = performance.now();
    show(progress);
  };
}
