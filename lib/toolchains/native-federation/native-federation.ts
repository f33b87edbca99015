import type { Declaration } from "../federation/wiring";
import type { Toolchain } from "../toolchain";

/** The runtime asks for this name. Browsers download the file, so it is not left out as other manifests are. */
const REMOTE_ENTRY = /(^|\/)remoteEntry\.json$/;

/** Native Federation, for Angular or esbuild, which shares through import maps. */
export const nativeFederation: Toolchain = {
  async survey(build) {
    const declarations: Declaration[] = [];
    for (const path of build.find(REMOTE_ENTRY)) {
      const declaration = await (await import("./remote-entry")).declarationAt(path, build);
      if (declaration) declarations.push(declaration);
    }
    return declarations.length ? { federation: { declarations } } : null;
  },
};
