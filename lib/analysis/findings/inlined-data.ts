import { describeChunk } from "../../report/chunk-name";
import { isReactNative } from "../../report/react-native";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding, ReportFile } from "../../report/types";
import { sumOf, unique } from "../../util/collections";
import { formatBytes, listOf, plural } from "../../util/wording";
import type { MeasuredFile } from "../measure";
import { defineFinder } from "./context";

// In React Native, inlining is never a default, so any amount is worth a word.
const SMALLEST_BASE64 = 10_000;
const SMALLEST_DATA = 100_000;
// Base64 carries six bits in each byte, and gzip wins back only the other two.
const GZIP_OF_BASE64 = 0.75;

type Found = Finding<"inlined-data">;

export const inlinedData = defineFinder(["inlined-data"], ({ measured, files }) => {
  const smallestBase64 = isReactNative(files) ? 1 : SMALLEST_BASE64;
  return files.flatMap((file, index) => {
    const ofBase64 = base64In(file, measured[index], smallestBase64);
    const isLoadedOnDemand = file.load === "async" && file.modules.length === 1;
    const ofData = isLoadedOnDemand ? [] : dataModulesIn(file).filter(({ module }) => module !== ofBase64?.module);
    return ofBase64 ? [ofBase64, ...ofData] : ofData;
  });
});

function base64In(file: ReportFile, { traits }: MeasuredFile, smallest: number): Found | null {
  const inlined = (traits?.inlined ?? []).toSorted((a, b) => b.bytes - a.bytes);
  const bytes = sumOf(inlined, (data) => data.bytes);
  if (bytes < smallest) return null;
  const [largest] = inlined;
  const span = file.dataSpans?.find(({ start, end }) => start <= largest.start && largest.start < end);
  const holder = file.modules.find((module) =>
    span ? module.path === span.module : module.sourceIndex === largest.source,
  );
  const types = listOf(unique(inlined.map((data) => data.mediaType)));
  const where = holder ? `, the largest in ${holder.path}` : "";
  return {
    code: "inlined-data",
    severity: "warning",
    file: file.path,
    ...(holder && { module: holder.path }),
    cost: { bytes, gzip: Math.round(bytes * GZIP_OF_BASE64) },
    message: `${describeChunk(file)} has ${plural(inlined.length, "asset")} inlined as base64 (${types}), ${formatBytes(bytes)} in all${where}. That is a third more than the files themselves, and it is parsed with the code. Lower the bundler's inline limit, or turn inlining off.`,
  };
}

function dataModulesIn(file: ReportFile): Found[] {
  const named = new Set(file.dataSpans?.filter(({ namedBy }) => namedBy !== "map").map(({ module }) => module));
  return file.modules
    .filter(({ path, bytes }) => bytes >= SMALLEST_DATA && (path.endsWith(".json") || named.has(path)))
    .map((module) => ({
      code: "inlined-data",
      severity: "info",
      file: file.path,
      module: module.path,
      cost: totalOf([module]),
      message: `${module.path} puts ${describeSizes(module)} of data into ${file.path}. Fetch or import it when it is needed.`,
    }));
}
