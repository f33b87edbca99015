import { bitsPerSpan } from "../../formats/deflate-walk";
import type { ReportFile } from "../../report/types";
import type { Script } from "./script";

/** Gives each unit its bytes and its share of the gzip stream. They add up to the file's, in whatever encoding it is. */
export function measureUnits({ paint, units, unit: file }: Script, entry: ReportFile, gzip: Uint8Array): void {
  const ends: number[] = [];
  for (let at = 1; at <= paint.length; at++) if (paint[at] !== paint[at - 1]) ends.push(at);
  const bits = bitsPerSpan(gzip, ends);
  const [bytesPerByte, gzipPerBit] = [entry.bytes / paint.length, entry.gzip / gzip.length / 8];
  const rest = Object.assign(units.all[file], { bytes: entry.bytes, gzip: entry.gzip });
  ends.forEach((end, span) => {
    const unit = units.all[paint[end - 1]];
    const size = { bytes: (end - (ends[span - 1] ?? 0)) * bytesPerByte, gzip: bits[span] * gzipPerBit };
    for (const metric of ["bytes", "gzip"] as const) {
      unit[metric] += size[metric];
      rest[metric] -= size[metric];
    }
  });
}
