import { type ComponentType, createElement, type ReactNode, use, useEffect } from "react";

interface Preloadable {
  preload(): void;
}

export type LazyView<Props> = ((props: Props) => ReactNode) & Preloadable;

/** Like `lazy`, but it can be fetched ahead, and then shows with no fallback in between. */
export function lazyView<Props extends object>(load: () => Promise<ComponentType<Props>>): LazyView<Props> {
  let loading: Promise<ComponentType<Props>> | undefined;

  function start(): Promise<ComponentType<Props>> {
    const promise: Promise<ComponentType<Props>> = load().then((value) => {
      // `use` reads these two fields, and suspends even on a settled promise that lacks them.
      void Object.assign(promise, { status: "fulfilled", value });
      return value;
    });
    return promise;
  }

  function preload(): void {
    if (loading) return;
    loading = start();
    // Nobody has asked for the view yet, so a failure only means another try when somebody does.
    loading.catch(() => (loading = undefined));
  }

  const View = (props: Props): ReactNode => createElement(use((loading ??= start())), props);
  return Object.assign(View, { preload });
}

/** Long enough for the first view to have asked for its own data and drawn it. */
const PRELOAD_DELAY_MS = 1000;

/** Fetches the views that are likely to be opened next. `views` must be the same list on each render. */
export function usePreload(views: readonly Preloadable[]): void {
  useEffect(() => {
    const timer = setTimeout(() => views.forEach((view) => view.preload()), PRELOAD_DELAY_MS);
    return () => clearTimeout(timer);
  }, [views]);
}
