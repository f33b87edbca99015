import { lazyView } from "../ui/lazy-view";

export const Composition = lazyView<object>(async () => (await import("../composition/composition")).Composition);
export const Packages = lazyView<object>(async () => (await import("../packages/packages")).Packages);

/** What most people open after the overview. */
export const LIKELY_NEXT = [Composition, Packages];
