import { REASONS } from "../../report/reasons";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import type { MeasuredFile } from "../measure";
import { defineFinder, mapNameOf } from "./context";

const CURE = "Build it again, and check that it is copied whole and unchanged.";
const EMPTY_MAP_CURE = "Look for a plugin or minifier that changes the code and returns no map.";
// Bundlers write empty maps for the small chunks that hold only their own helpers, and nobody can act on that.
const LARGEST_HELPER_CHUNK = 2500;

const isMapped = ({ map }: MeasuredFile): boolean => map?.outcome.status === "used" && !map.outcome.isEmpty;

export const mapInvalid = defineFinder(["map-invalid"], ({ measured, emptyMapCure = EMPTY_MAP_CURE }) => {
  const largestExcused = measured.some(isMapped) ? LARGEST_HELPER_CHUNK : 0;
  return measured.flatMap((file): Finding<"map-invalid">[] => {
    const outcome = file.map?.outcome;
    const base = { code: "map-invalid" as const, file: file.path };
    if (outcome?.status === "invalid") {
      const loss = file.bytes ? `The ${describeSizes(file)} of ${file.path} cannot be traced to sources. ` : "";
      const message = `${mapNameOf(file)} cannot be read: ${outcome.cause}. ${loss}${CURE}`;
      return [{ ...base, severity: "error", cost: totalOf([file]), message }];
    }
    if (outcome?.status !== "used") return [];
    const cost = totalOf(file.unattributed.filter((part) => part.reason === REASONS.unmapped));
    if (outcome.damage) {
      const message = `${mapNameOf(file)} is damaged: ${outcome.damage}. The rest was used, and ${describeSizes(cost)} of ${file.path} is left unmapped. ${CURE}`;
      return [{ ...base, severity: "warning", cost, message }];
    }
    if (outcome.repairs.includes("original-positions")) {
      const message = `${mapNameOf(file)} has original positions beyond 32 bits. Its sources are intact, so the sizes of ${file.path} hold, but some positions in stacks will be wrong, and stricter tools will refuse the map. Update the bundler that wrote it.`;
      return [{ ...base, severity: "warning", message }];
    }
    if (!outcome.isEmpty || cost.bytes <= largestExcused) return [];
    const message = `${mapNameOf(file)} has no mappings, so ${describeSizes(cost)} of ${file.path} cannot be traced to sources. ${emptyMapCure}`;
    return [{ ...base, severity: "warning", cost, message }];
  });
});
