import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { formatShare } from "../../util/wording";
import { defineFinder, mapNameOf } from "./context";

const CURE = "Take the file and its map from the same build, and do not rewrite the file afterwards.";

export const mapMismatch = defineFinder(["map-mismatch"], ({ measured }) =>
  measured.flatMap((file): Finding<"map-mismatch">[] => {
    const outcome = file.map?.outcome;
    const base = { code: "map-mismatch" as const, file: file.path, cost: totalOf([file]) };
    if (outcome?.status === "mismatch") {
      const { checked, outside, insideWords } = outcome.fit;
      const evidence =
        file.kind === "hermes"
          ? `its functions are not those of ${file.path}`
          : `${formatShare(outside + insideWords, checked)} of its mappings fall outside ${file.path} or in the middle of a word`;
      const cure =
        file.kind === "hermes"
          ? "Bytecode needs the composed map, or the packager's and the compiler's maps together, from the same build."
          : CURE;
      const message = `${mapNameOf(file)} describes other code: ${evidence}. It was not used, so ${describeSizes(file)} cannot be traced to sources. ${cure}`;
      return [{ ...base, severity: "error", message }];
    }
    if (outcome?.status !== "used" || !outcome.mapDebugId || !file.debugId || outcome.mapDebugId === file.debugId)
      return [];
    const message = `${mapNameOf(file)} has the debug id ${outcome.mapDebugId}, but ${file.path} has ${file.debugId}. Its positions fit, so it was used, but the sources of these ${describeSizes(file)} may be those of another build. ${CURE}`;
    return [{ ...base, severity: "warning", message }];
  }),
);
