import type { Finding, MapRepair } from "../../report/types";
import { plural } from "../../util/wording";
import type { Corrections } from "../fit-map";
import { defineFinder, mapNameOf } from "./context";

const EFFECT = "That is corrected here, but debuggers and crash reporters will point at the wrong code.";

export const mapShifted = defineFinder(["map-shifted"], ({ measured }) =>
  measured.flatMap((file): Finding<"map-shifted">[] => {
    const outcome = file.map?.outcome;
    const faults = outcome?.status === "used" ? faultsOf(outcome, file.path) : [];
    if (!faults.length) return [];
    const message = `${mapNameOf(file)} ${faults.map(({ fault }) => fault).join(", and ")}. ${EFFECT} ${faults[0].cure}`;
    return [{ code: "map-shifted", severity: "warning", file: file.path, message }];
  }),
);

function faultsOf(
  { shift, columnShift = 0, shiftedLine = 0, repairs }: Corrections,
  path: string,
): { fault: string; cure: string }[] {
  const ofLines = {
    fault: `is off by ${plural(Math.abs(shift), "line")}: ${shift > 0 ? "text was added to" : "text was taken from"} the top of ${path} after it was written`,
    cure: "Make the change in the bundler, before it writes the map.",
  };
  const ofRepair: Partial<Record<MapRepair, typeof ofLines>> = {
    columns: {
      fault: `is off by ${plural(Math.abs(columnShift), "column")} from the start of line ${shiftedLine + 1} of ${path}: a snippet was put before the code there afterwards, or the end of a banner is miscounted`,
      cure: "Add it in the bundler, and keep it on lines of its own.",
    },
    "byte-columns": {
      fault: `counts the columns of ${path} in UTF-8 bytes instead of UTF-16 units, so it is off after each character beyond ASCII`,
      cure: "Report it to the makers of the tool that wrote the map, or keep such characters out of the file.",
    },
    "byte-order-mark": {
      fault: `counts the byte-order mark of ${path} as text`,
      cure: "Have the compiler write no mark, if the file is served as UTF-8.",
    },
  };
  return [...(shift ? [ofLines] : []), ...repairs.flatMap((repair) => ofRepair[repair] ?? [])];
}
