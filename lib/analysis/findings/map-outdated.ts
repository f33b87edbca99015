import type { Finding } from "../../report/types";
import type { Edit } from "../../sourcemap/edits";
import { listOf, plural } from "../../util/wording";
import { defineFinder, mapNameOf } from "./context";

const placeOf = ({ line, column }: Edit): string => `${line + 1}:${column}`;
const withShift = (edit: Edit): string =>
  `${placeOf(edit)} (${plural(Math.abs(edit.shift ?? 0), "character")} ${(edit.shift ?? 0) > 0 ? "longer" : "shorter"})`;

export const mapOutdated = defineFinder(["map-outdated"], ({ measured }) =>
  measured.flatMap((file): Finding<"map-outdated">[] => {
    const edits = (file.map?.outcome.status === "used" && file.map.outcome.edits) || [];
    if (!edits.length) return [];
    const corrected = edits.filter(({ shift }) => shift !== null);
    const uncertain = edits.filter(({ shift }) => shift === null);
    const sentences = [
      `${file.path} was changed after ${mapNameOf(file)} was written, from about ${placeOf(edits[0])}.`,
      corrected.length > 0 &&
        `A string differs at ${listOf(corrected.map(withShift))}. That is corrected here, but debuggers and crash reporters will point at the wrong code after it.`,
      uncertain.length > 0 &&
        `From ${listOf(uncertain.map(placeOf))} to the end of the line the map no longer fits, so sizes there are rough and stack frames stay unresolved.`,
      "Make the change before the bundler writes the map, or load such values from a file of their own.",
    ];
    return [
      { code: "map-outdated", severity: "warning", file: file.path, message: sentences.filter(Boolean).join(" ") },
    ];
  }),
);
