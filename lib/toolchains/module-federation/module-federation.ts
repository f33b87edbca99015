import type { Declaration } from "../federation/wiring";
import type { Toolchain } from "../toolchain";
import { federationSources } from "./sources";

const MANIFEST = "federation-manifest";
const PACKAGE_MANIFEST = "package-manifest";

/**
 * `@module-federation/runtime`, as `@module-federation/enhanced`, Rspack's own plugin, Re.Pack and Metro set it up, or
 * as an app calls it by hand.
 */
export const moduleFederation: Toolchain = {
  manifests: [
    {
      kind: MANIFEST,
      label: "Module Federation manifest",
      recognises: ({ has }) => has("metaData") && (has("exposes") || has("remotes") || has("shared")),
      usualPath: /(^|\/)mf-(manifest|stats)\.json$/,
    },
    {
      kind: PACKAGE_MANIFEST,
      label: "package.json",
      recognises: ({ name, has }) => name === "package.json" && has("zephyr:dependencies"),
    },
  ],
  sources: federationSources,
  federation: {
    marks: ["__FEDERATION__", ".federation.initOptions"],
    loadReader: async () => (await import("./read-code")).runtimeReader,
  },
  async survey(build) {
    const [manifests, [packagePath]] = [build.manifestsOf(MANIFEST), build.manifestsOf(PACKAGE_MANIFEST)];
    if (!manifests.length && !packagePath) return null;
    const { readFederationManifest, readZephyrSelectors } = await import("./manifest");
    const declarations: Declaration[] = [];
    // `mf-stats.json` first, as it says more.
    for (const path of manifests.toReversed()) {
      const wiring = await build.readJson(path, readFederationManifest);
      if (wiring) declarations.push({ path, kind: "manifest", wiring });
    }
    const selectors = packagePath ? await build.readJson(packagePath, readZephyrSelectors) : undefined;
    return { federation: { declarations, selectors } };
  },
};
