import { describeSizes, totalOf } from "../../report/sizes";
import { defineFinder, mapNameOf } from "./context";

/** The compiler's map of bytecode fits it perfectly, and names no source but the whole bundle. */
export const mapNotComposed = defineFinder(["map-not-composed"], ({ basis, measured }) =>
  measured
    .filter(({ kind, map }) => basis === "files" && kind === "hermes" && map?.outcome.status === "used")
    .filter(({ sources }) => sources.every(({ index }) => index === undefined))
    .map((file) => ({
      code: "map-not-composed",
      severity: "warning",
      file: file.path,
      cost: totalOf([file]),
      message: `${mapNameOf(file)} is only the compiler's half of the map: it leads from ${file.path} to the JavaScript bundle, so ${describeSizes(file)} cannot be traced to sources. Give the composed map, or put Metro's half beside this one as NAME.packager.map.`,
    })),
);
