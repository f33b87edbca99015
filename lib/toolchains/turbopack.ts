import type { CachingHabits } from "./caching";
import type { Toolchain } from "./toolchain";

const PROJECT = /^\[project\]\//;
/** The layer that a module was compiled for, and all after it: `src/page.tsx [app-client] (ecmascript)`. */
const LAYER = / \[(app-)?(client|ssr|rsc)\].*$/s;
/** What stands for a client component on the server: `src/a.jsx/__nextjs-internal-proxy.mjs { server => "…" }`. */
const CLIENT_PROXY = /\/__nextjs-internal-proxy\.[cm]js.*$/s;

export const isTurbopackRuntime = (path: string): boolean => path.startsWith("[turbopack]/");

/** It has no setting that moves the names of chunks out of the code. */
export const turbopackCaching: CachingHabits = { name: "turbopack", loaderMarks: [".TURBOPACK||"], cure: () => null };

export const turbopack: Toolchain = {
  sources: {
    undecorate: (request) => request.replace(PROJECT, "").replace(LAYER, "").replace(CLIENT_PROXY, ""),
  },
  tableSyntax: async () => (await import("./turbopack-tables")).turbopackTables,
};
