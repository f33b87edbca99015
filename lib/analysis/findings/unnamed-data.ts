import { describeChunk } from "../../report/chunk-name";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding, ReportFile } from "../../report/types";
import { maxBy } from "../../util/collections";
import { plural } from "../../util/wording";
import type { MeasuredStray } from "../measure";
import { defineFinder } from "./context";

const CODES = ["unnamed-data", "unmapped-code"] as const;
type Code = (typeof CODES)[number];

const SMALLEST = 1000;
const SMALLEST_FOR_A_WARNING = 50_000;

const EXPLANATIONS: Record<Code, string> = {
  "unnamed-data":
    "is data that no source in its map can have produced, such as imported JSON or text, and nothing here says which file it came from. Include the bundler's stats or manifest, and keep sourcesContent in the maps.",
  "unmapped-code":
    "is code that its map leaves out. It lies under the last mapping of another module, which cannot have produced it and is not charged for it. Look for a plugin or loader that returns no source map.",
};

export const unnamedData = defineFinder(CODES, ({ measured, files }) =>
  files.flatMap((file, index) => {
    const unnamed = (measured[index].strays ?? []).filter((stray) => !stray.source);
    const data = unnamed.filter(({ form }) => form !== "code");
    const code = unnamed.filter(({ form }) => form === "code");
    return [...describe("unnamed-data", file, data), ...describe("unmapped-code", file, code)];
  }),
);

function describe(code: Code, file: ReportFile, strays: MeasuredStray[]): Finding<Code>[] {
  const cost = totalOf(strays);
  const largest = maxBy(strays, (stray) => stray.bytes);
  if (!largest || cost.bytes < SMALLEST) return [];
  const where = strays.length > 1 ? `in ${plural(strays.length, "piece")}, the largest at byte` : "from byte";
  const message = `${describeSizes(cost)} of ${describeChunk(file)}, ${where} ${largest.start}, ${EXPLANATIONS[code]}`;
  return [
    { code, severity: cost.bytes >= SMALLEST_FOR_A_WARNING ? "warning" : "info", file: file.path, cost, message },
  ];
}
