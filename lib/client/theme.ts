import { useSyncExternalStore } from "react";

export type Theme = "light" | "dark";

const CHANGED = "themechange";
const systemIsDark = (): MediaQueryList => window.matchMedia("(prefers-color-scheme: dark)");

function subscribe(notify: () => void): () => void {
  const system = systemIsDark();
  system.addEventListener("change", notify);
  window.addEventListener(CHANGED, notify);
  return () => {
    system.removeEventListener("change", notify);
    window.removeEventListener(CHANGED, notify);
  };
}

const currentTheme = (): Theme =>
  (document.documentElement.dataset.theme as Theme | undefined) ?? (systemIsDark().matches ? "dark" : "light");

/** For canvases and editors, which CSS cannot colour. */
export const useTheme = (): Theme => useSyncExternalStore(subscribe, currentTheme, () => "light");

/** The choice is a cookie, so that the server can send the next page in the right colours. */
export function toggleTheme(): void {
  const theme = currentTheme() === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  document.cookie = `theme=${theme}; path=/; max-age=31536000; samesite=lax`;
  window.dispatchEvent(new Event(CHANGED));
}
