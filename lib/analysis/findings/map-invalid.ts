import { REASONS } from "../../report/reasons";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { defineFinder, mapNameOf } from "./context";

export const mapInvalid = defineFinder(["map-invalid"], ({ measured }) =>
  measured.flatMap((file): Finding<"map-invalid">[] => {
    const outcome = file.map?.outcome;
    const cure = "Build it again, and check that it is copied whole and unchanged.";
    if (outcome?.status === "invalid") {
      const loss = file.bytes ? `The ${describeSizes(file)} of ${file.path} cannot be traced to sources. ` : "";
      const message = `${mapNameOf(file)} cannot be read: ${outcome.cause}. ${loss}${cure}`;
      return [{ code: "map-invalid", severity: "error", file: file.path, cost: totalOf([file]), message }];
    }
    if (outcome?.status !== "used" || !outcome.damage) return [];
    const cost = totalOf(file.unattributed.filter((part) => part.reason === REASONS.unmapped));
    const message = `${mapNameOf(file)} is damaged: ${outcome.damage}. The rest was used, and ${describeSizes(cost)} of ${file.path} is left unmapped. ${cure}`;
    return [{ code: "map-invalid", severity: "warning", file: file.path, cost, message }];
  }),
);
