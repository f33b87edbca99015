// The sizes that only a browser can tell: bytes on the wire, and bytes that never ran.
import type { Report, ReportFile } from "../report/types";
import { groupBy, sumOf } from "../util/collections";
import { changeOf } from "./changes";
import type { FileDiff, MeasuredChange } from "./types";

export type MeasuredMetric = MeasuredChange["metric"];
const MEASURED_METRICS: MeasuredMetric[] = ["transferred", "unused"];

export interface MeasuredSize extends Pick<MeasuredChange, "type" | "name" | "metric"> {
  size: number;
}

/** Undefined if none of the parts is known. */
function sumOfKnown<Part>(parts: readonly Part[], sizeOf: (part: Part) => number | undefined): number | undefined {
  const known = parts.flatMap((part) => sizeOf(part) ?? []);
  return known.length ? sumOf(known, Number) : undefined;
}

function sizeOfFile(file: ReportFile, metric: MeasuredMetric): number | undefined {
  if (metric === "transferred") return file.transferred;
  return file.unusedBytes ?? sumOfKnown(file.modules, (module) => module.unusedBytes);
}

/** All that a report knows in one metric. Nothing, for a build that was not measured and has no coverage. */
export function measuredSizesOf({ files, entries }: Report, metric: MeasuredMetric): MeasuredSize[] {
  const sizes: MeasuredSize[] = [];
  const add = (type: MeasuredSize["type"], name: string, size: number | undefined): void => {
    if (size !== undefined) sizes.push({ type, name, metric, size });
  };
  const ofFiles = (some: readonly ReportFile[]): number | undefined =>
    sumOfKnown(some, (file) => sizeOfFile(file, metric));
  const total = ofFiles(files);
  if (total === undefined) return [];

  add("total", "", total);
  add("initial", "", ofFiles(files.filter(({ load }) => load === "initial")));
  const fileAt = groupBy(files, (file) => file.path);
  for (const entry of entries) {
    const own = metric === "transferred" ? entry.transferred : entry.unusedBytes;
    add("entry", entry.name, own ?? ofFiles(entry.initialFiles.flatMap((path) => fileAt.get(path) ?? [])));
  }
  for (const file of files) add("file", file.path, sizeOfFile(file, metric));
  // A file is sent whole, so only a third party has transferred bytes of its own.
  if (metric === "transferred")
    for (const [host, group] of groupBy(files, (file) => file.thirdParty)) {
      if (host) add("package", host, ofFiles(group));
    }
  else
    for (const [name, modules] of groupBy(
      files.flatMap((file) => file.modules),
      (module) => module.package,
    )) {
      if (name)
        add(
          "package",
          name,
          sumOfKnown(modules, (module) => module.unusedBytes),
        );
    }
  return sizes;
}

/** For each of the head's sizes in a metric that the base has too, its change. */
export function diffMeasuredSizes(base: Report, head: Report, files: readonly FileDiff[]): MeasuredChange[] {
  const earlierPaths = new Map(files.map((file) => [file.head, file.base]));
  return MEASURED_METRICS.flatMap((metric) => {
    const before = new Map(measuredSizesOf(base, metric).map(({ type, name, size }) => [`${type} ${name}`, size]));
    if (!before.size) return [];
    return measuredSizesOf(head, metric).map(({ type, name, size }) => {
      const earlierName = type === "file" ? earlierPaths.get(name) : name;
      return { type, name, metric, ...changeOf(before.get(`${type} ${earlierName}`) ?? 0, size) };
    });
  });
}
