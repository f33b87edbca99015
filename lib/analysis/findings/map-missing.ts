import { describeSizes, totalOf } from "../../report/sizes";
import { isPiece } from "../../toolchains/list";
import { shorten } from "../../util/wording";
import { defineFinder } from "./context";

// Bundlers write small loaders and manifests without maps, and nobody can act on that.
const SMALLEST_WORTH_A_MAP = 1000;

export const mapMissing = defineFinder(["map-missing"], ({ basis, measured, readyMade }) => {
  const isReadyMade = new Set(readyMade);
  const hasAnyMap = measured.some((file) => file.map);
  return (
    measured
      .filter((file) => basis === "files" && file.kind !== "asset" && !file.map && !file.fault && !isPiece(file.path))
      .filter((file) => file.mapUrl || file.bytes >= (hasAnyMap ? SMALLEST_WORTH_A_MAP : 1))
      // Nor do they write one for a chunk of data alone.
      .filter((file) => !file.strays || file.mapUrl)
      .filter((file) => !isReadyMade.has(file.path))
      .map((file) => ({
        code: "map-missing",
        severity: file.mapUrl || file.kind !== "css" ? "warning" : "info",
        file: file.path,
        cost: totalOf([file]),
        message: file.mapUrl
          ? `${file.path} names the map ${shorten(file.mapUrl, 200)}, which is not among the files, so its ${describeSizes(file)} cannot be traced to sources. Include that map; it is never fetched.`
          : `${file.path} has no source map, so its ${describeSizes(file)} cannot be traced to sources. Build with source maps on (hidden ones will do), and include them.`,
      }))
  );
});
