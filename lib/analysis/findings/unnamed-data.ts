import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { maxBy } from "../../util/collections";
import { plural } from "../../util/wording";
import type { MeasuredFile, MeasuredStray } from "../measure";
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

export const unnamedData = defineFinder(CODES, ({ measured }) =>
  measured.flatMap((file) => {
    const unnamed = (file.strays ?? []).filter((stray) => !stray.source);
    return [
      ...describe(
        "unnamed-data",
        file,
        unnamed.filter(({ form }) => form !== "code"),
      ),
      ...describe(
        "unmapped-code",
        file,
        unnamed.filter(({ form }) => form === "code"),
      ),
    ];
  }),
);

function describe(code: Code, { path }: MeasuredFile, strays: MeasuredStray[]): Finding<Code>[] {
  const cost = totalOf(strays);
  const largest = maxBy(strays, (stray) => stray.bytes);
  if (!largest || cost.bytes < SMALLEST) return [];
  const where = strays.length > 1 ? `in ${plural(strays.length, "piece")}, the largest at byte` : "from byte";
  const message = `${describeSizes(cost)} of ${path}, ${where} ${largest.start}, ${EXPLANATIONS[code]}`;
  return [{ code, severity: cost.bytes >= SMALLEST_FOR_A_WARNING ? "warning" : "info", file: path, cost, message }];
}
