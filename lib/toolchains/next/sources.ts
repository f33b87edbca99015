import { joinPath } from "../../util/paths";
import type { SourceHabits } from "../toolchain";

/** With webpack, Next copies the sources of its own files' maps as they are, so they seem to lie above the project. */
const OWN_SOURCE =
  /^webpack:\/\/_N_E\/(?:\.\.\/)+(src\/(?:(?:client|shared\/lib|next-devtools|lib\/(?:framework|metadata))\/[^?]+|pages\/_(?:app|error)\.tsx))(?:\?.*)?$/;

export const nextSources: SourceHabits = {
  anchors: ["next"],
  locate(name, roots) {
    const inNext = OWN_SOURCE.exec(name)?.[1];
    return inNext ? { base: "project", path: joinPath(roots.next ?? "node_modules/next", inNext) } : null;
  },
};
