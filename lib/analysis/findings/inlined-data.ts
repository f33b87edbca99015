import { isReactNative } from "../../report/react-native";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { sumOf, unique } from "../../util/collections";
import { formatBytes, listOf, plural } from "../../util/wording";
import { defineFinder } from "./context";

// In React Native, inlining is never a default, so any amount is worth a word.
const SMALLEST_BASE64 = 10_000;
const SMALLEST_DATA = 100_000;

export const inlinedData = defineFinder(["inlined-data"], ({ measured, files }) => {
  const smallestBase64 = isReactNative(files) ? 1 : SMALLEST_BASE64;
  return files.flatMap((file, index): Finding<"inlined-data">[] => {
    const inlined = (measured[index].traits?.inlined ?? []).toSorted((a, b) => b.bytes - a.bytes);
    const bytes = sumOf(inlined, (data) => data.bytes);
    const [largest] = inlined;
    const span = largest && file.dataSpans?.find(({ start, end }) => start <= largest.start && largest.start < end);
    const holder = file.modules.find((module) =>
      span ? module.path === span.module : module.sourceIndex === largest?.source,
    );
    const ofBase64: Finding<"inlined-data">[] =
      bytes < smallestBase64
        ? []
        : [
            {
              code: "inlined-data",
              severity: "warning",
              file: file.path,
              ...(holder && { module: holder.path }),
              // Base64 carries six bits in each byte, and gzip wins back only the other two.
              cost: { bytes, gzip: Math.round(bytes * 0.75) },
              message: `${file.path} has ${plural(inlined.length, "asset")} inlined as base64 (${listOf(unique(inlined.map((data) => data.mediaType)))}), ${formatBytes(bytes)} in all${holder ? `, the largest in ${holder.path}` : ""}. That is a third more than the files themselves, and it is parsed with the code. Lower the bundler's inline limit, or turn inlining off.`,
            },
          ];
    const dataModules = new Set(file.dataSpans?.filter(({ namedBy }) => namedBy !== "map").map(({ module }) => module));
    const ofData = file.modules
      .filter((module) => module.bytes >= SMALLEST_DATA && (module !== holder || !ofBase64.length))
      .filter(({ path }) => path.endsWith(".json") || dataModules.has(path))
      .map((module): Finding<"inlined-data"> => ({
        code: "inlined-data",
        severity: "info",
        file: file.path,
        module: module.path,
        cost: totalOf([module]),
        message: `${module.path} puts ${describeSizes(module)} of data into ${file.path}. Fetch or import it when it is needed.`,
      }));
    const isLoadedOnDemand = file.load === "async" && file.modules.length === 1;
    return isLoadedOnDemand ? ofBase64 : [...ofBase64, ...ofData];
  });
});
