import type { Toolchain } from "./toolchain";

/** Workbox writes the service worker to a new temporary folder for each build, and bundles it from there. */
const IN_TEMPORARY_FOLDER = /^(?:\.\.\/|\/)(?!.*node_modules\/)(?:.*\/)?[0-9a-f]{32}\/([^/]*(?:sw|worker)[^/]*\.js)$/i;
const PREFIX = "workbox:";

export const isWorkboxRuntime = (path: string): boolean => path.startsWith(PREFIX);

export const workbox: Toolchain = {
  sources: {
    locate(name) {
      const worker = IN_TEMPORARY_FOLDER.exec(name)?.[1];
      return worker ? { base: "other", path: PREFIX + worker } : null;
    },
  },
};
