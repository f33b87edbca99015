import type { Toolchain } from "../toolchain";
import { WEBPACK_STATS } from "../webpack/webpack";
import { federationSources } from "./sources";

const MANIFEST = "federation-manifest";
const PACKAGE_MANIFEST = "package-manifest";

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
  async survey(build) {
    const [manifests, stats, packages] = [MANIFEST, WEBPACK_STATS, PACKAGE_MANIFEST].map((kind) =>
      build.manifestsOf(kind),
    );
    if (!manifests.length && !stats.length) return null;
    const { readDeclarations, readFederationApp } = await import("./read-app");
    const declared = await readDeclarations(build, { manifests, stats, packages });
    return declared && { federation: (files, shipped) => readFederationApp(declared, files, shipped) };
  },
};
