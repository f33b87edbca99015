// What a module keeps in the tables of the bytecode, for a person who asks why it is so large.
import type { ModuleDatum } from "../../formats/code";
import { provenFor } from "../../formats/layout";
import { REASONS } from "../../report/reasons";
import type { SourceMap } from "../../sourcemap/types";
import { type HermesBytecode, stringOf } from "./bytecode";
import { findOwners, type HermesProgram } from "./layout";
import { type LiteralBuffer, readLiterals, shapeOf } from "./literals";

const LISTED = 20;
const PREVIEW = 100;
const PREVIEWED_ITEMS = 12;

/** The largest strings and literals of the sources that `isWanted` picks by name, at their full size even if shared. */
export function largestDataOf(
  program: HermesProgram,
  map: SourceMap | null,
  isWanted: (source: string) => boolean,
): ModuleDatum[] {
  const { bytecode, references } = program;
  const { layout, holdings } = findOwners(program, map, REASONS.unmapped);
  const data = new DataFinder(bytecode);
  layout.sourceNames.forEach((name, source) => {
    if (!name || !isWanted(name)) return;
    for (const { start, end } of holdings.get(provenFor(source))?.references ?? [])
      for (let index = start; index < end; index++) data.add(references, index);
  });
  return data.largest();
}

type Items = { buffer: LiteralBuffer; offset: number; count: number };

class DataFinder {
  /** Previews are made only of those that are listed. */
  private readonly found = new Map<string, Omit<ModuleDatum, "start"> & { preview(): string }>();
  private itemsLeft: number;

  constructor(private readonly bytecode: HermesBytecode) {
    this.itemsLeft = 4 * bytecode.view.byteLength;
  }

  largest(): ModuleDatum[] {
    return [...this.found.values()]
      .filter(({ bytes }) => bytes > 0)
      .sort((a, b) => b.bytes - a.bytes)
      .slice(0, LISTED)
      .map(({ kind, bytes, preview }) => ({ kind, bytes, start: preview().slice(0, PREVIEW) }));
  }

  add({ role, target, count }: HermesProgram["references"], index: number): void {
    const { view, sections } = this.bytecode;
    const at = target[index];
    const items = (buffer: LiteralBuffer, offset: number): Items => ({ buffer, offset, count: count[index] });
    switch (role[index]) {
      case "string":
        return void this.string(at);
      case "elements":
        return this.literal("array", items("elements", at), null);
      case "values": {
        // The reference before is to the object's keys, or to its shape.
        const before = target[index - 1];
        const keys = role[index - 1] === "shape" ? (shapeOf(this.bytecode, before)?.keys ?? 0) : before;
        return this.literal("object", items("values", at), items("keys", keys));
      }
      case "regexp": {
        // The two references before are to its pattern and its flags.
        const preview = (): string => `/${this.text(target[index - 2])}/${this.text(target[index - 1])}`;
        const bytes = view.getUint32(sections.regExpEntries.start + 8 * at + 4, true);
        return void this.found.set(`regexp ${at}`, { kind: "regular expression", bytes, preview });
      }
      case "bigint": {
        const bytes = view.getUint32(sections.bigIntEntries.start + 8 * at + 4, true);
        this.found.set(`bigint ${at}`, { kind: "big integer", bytes, preview: () => `${8 * bytes} bits` });
      }
    }
  }

  private text(id: number): string {
    return stringOf(this.bytecode, id, PREVIEW);
  }

  private string(id: number): number {
    const bytes = this.bytecode.strings[id]?.bytes ?? 0;
    this.found.set(`string ${id}`, { kind: "string", bytes, preview: () => this.text(id) });
    return bytes;
  }

  private literal(kind: "array" | "object", values: Items, keys: Items | null): void {
    const key = `${kind} ${values.offset} ${values.count} ${keys?.offset}`;
    if (this.found.has(key)) return;
    this.itemsLeft -= values.count;
    if (this.itemsLeft < 0) return;
    const preview = (): string => {
      const names = keys && this.firstOf(keys);
      const shown = this.firstOf(values).map((value, index) => (names ? `${names[index]}: ${value}` : value));
      if (values.count > PREVIEWED_ITEMS) shown.push("…");
      return keys ? `{ ${shown.join(", ")} }` : `[${shown.join(", ")}]`;
    };
    this.found.set(key, { kind, bytes: this.sizeOf(values) + (keys ? this.sizeOf(keys) : 0), preview });
  }

  private sizeOf({ buffer, offset, count }: Items): number {
    const strings = new Set<number>();
    const end = readLiterals(this.bytecode, buffer, offset, count, { string: (id) => strings.add(id) });
    let bytes = Math.max(0, end - this.bytecode.sections[buffer].start - offset);
    for (const id of strings) bytes += this.string(id);
    return bytes;
  }

  private firstOf({ buffer, offset, count }: Items): string[] {
    const shown: string[] = [];
    readLiterals(this.bytecode, buffer, offset, Math.min(count, PREVIEWED_ITEMS), {
      string: (id) => shown.push(buffer === "keys" ? this.text(id) : JSON.stringify(this.text(id))),
      // What is worked out at run time is null in the buffer.
      other: (value) => shown.push(value === null || value === undefined ? "…" : String(value)),
    });
    return shown;
  }
}
