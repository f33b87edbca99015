import type { Toolchain } from "./toolchain";

const PROJECT = /^\[project\]\//;
/** The layer that a module was compiled for, and all after it: `src/page.tsx [app-client] (ecmascript)`. */
const LAYER = / \[(app-)?(client|ssr|rsc)\].*$/s;

export const turbopack: Toolchain = {
  sources: {
    undecorate: (request) => request.replace(PROJECT, "").replace(LAYER, ""),
    isRuntime: (path) => path.startsWith("[turbopack]/"),
  },
  tableSyntax: async () => (await import("./turbopack-tables")).turbopackTables,
};
