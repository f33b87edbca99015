import type { Toolchain } from "../toolchain";

/** The global in which apps leave their shared packages. */
export const SHARED_GLOBAL = "__federation_shared__";

/** `@originjs/vite-plugin-federation`, which writes no manifest. */
export const originjsFederation: Toolchain = {
  federation: { marks: [SHARED_GLOBAL], loadReader: async () => (await import("./read-code")).originjsReader },
};
