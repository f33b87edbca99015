import { addSegment, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import fc from "fast-check";

const segment = fc.record({
  line: fc.nat(6),
  column: fc.oneof(fc.nat(40), fc.nat(2 ** 22)),
  source: fc.option(fc.constantFrom("a.js", "lib/b.ts", "é.js"), { freq: 8 }),
  originalLine: fc.nat(8),
  originalColumn: fc.nat(30),
  name: fc.option(fc.constantFrom("x", "total", "名前"), { freq: 2 }),
});

/** Sound maps, written by another implementation than ours. */
export const arbitraryMap = fc
  .uniqueArray(segment, { maxLength: 40, size: "max", selector: ({ line, column }) => `${line}:${column}` })
  .map((segments) => {
    const map = new GenMapping();
    for (const { line, column, source, originalLine, originalColumn, name } of segments) {
      if (source === null) addSegment(map, line, column);
      else addSegment(map, line, column, source, originalLine, originalColumn, name as string);
    }
    return toEncodedMap(map);
  });

/** Overwrites some bytes and perhaps cuts off the end. */
export function damaged(bytes: Uint8Array) {
  const edit = fc.tuple(
    fc.nat(bytes.length - 1),
    fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;[]{}\\/g-9'))),
  );
  return fc
    .tuple(fc.array(edit, { maxLength: 4 }), fc.option(fc.nat(bytes.length), { freq: 2 }))
    .map(([edits, length]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, value] of edits) copy[at] = value;
      return copy.subarray(0, length ?? copy.length);
    });
}
