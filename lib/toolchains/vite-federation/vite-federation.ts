import type { Toolchain } from "../toolchain";

/** The plugin's name for the module that waits for the runtime, which ends up in file names and in keys. */
const RUNTIME_INIT = "__mf_v__runtimeInit";

/** `@module-federation/vite`. Its manifest, if it writes one, is read as any other of that runtime. */
export const viteFederation: Toolchain = {
  federation: {
    marks: [RUNTIME_INIT, "initShareScopeMap"],
    loadReader: async () => (await import("./read-code")).viteReader,
  },
};
