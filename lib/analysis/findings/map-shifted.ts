import type { Finding } from "../../report/types";
import { plural } from "../../util/wording";
import { defineFinder, mapNameOf } from "./context";

export const mapShifted = defineFinder(["map-shifted"], ({ measured }) =>
  measured.flatMap((file): Finding<"map-shifted">[] => {
    const shift = file.map?.outcome.status === "used" ? file.map.outcome.shift : 0;
    if (!shift) return [];
    const message = `${mapNameOf(file)} is off by ${plural(Math.abs(shift), "line")}: ${shift > 0 ? "text was added to" : "text was taken from"} the top of ${file.path} after it was written. That is corrected here, but debuggers and crash reporters will point at the wrong code. Make the change in the bundler, before it writes the map.`;
    return [{ code: "map-shifted", severity: "warning", file: file.path, message }];
  }),
);
