import type { ImportGraph } from "../../graph/import-graph";
import type { Report } from "../../report/types";
import { reportWithoutCode, withoutCodeAsNames } from "../../report/without-code";
import { pack, unpack } from "./packing";

/** Each makes of a stored document what someone may read who may not read the sources. */
export const withoutCodeTasks = {
  reportWithoutCode: (packed: Uint8Array): Uint8Array => pack(reportWithoutCode(unpack<Report>(packed))),

  importsWithoutCode(packed: Uint8Array): Uint8Array {
    const graph = unpack<ImportGraph>(packed);
    return pack(withoutCodeAsNames(graph, graph.modules));
  },
};
