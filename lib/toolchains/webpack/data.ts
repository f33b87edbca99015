import { isDataFile } from "../../formats/data-imports";
import type { DataHabits, ModuleLabel } from "../toolchain";

const ID = String.raw`(\d+(?:e\d+)?|"[^"\n]+"|[\w$]+)`;
const COMMENT = String.raw`\s*(?:\/\*(?:[^*]|\*(?!\/))*\*\/\s*)*`;
const PARAMETERS = String.raw`(?:\([\w$,\s]*\)|[\w$]+)`;
// A module's start in the table: `547(e){`, `547:e=>{` or `"./a.json":function(e){`, and perhaps a directive.
const TABLE_ENTRY = new RegExp(
  String.raw`(?:[{,]|\*\/|\n)\s*${ID}(?::${COMMENT}\(?(?:function\s*)?|${COMMENT}(?=\())${PARAMETERS}\s*(?:=>\s*)?\{\s*(?:"use strict";\s*)?$`,
);
// Unless it is minified, each concatenated module stands under its name.
const HEADING = /;?\/\/ (?:CONCATENATED MODULE: )?(\.\.?\/[^\n]+?)\s*$/;
const LITERAL_ID = String.raw`${COMMENT}(\d+(?:e\d+)?|"[^"\n]+")`;
const REQUIRE = new RegExp(String.raw`^[\w$]+\(${LITERAL_ID}\)`);
// `import()` of data loads its chunk, and then makes a namespace of it: `r.e(7).then(r.t.bind(r,547,19))`.
const IMPORT = new RegExp(String.raw`^(?:[\w$]+\.e\(|Promise\.)[^;]*?\.t(?:\.bind\([\w$]+,|\()${LITERAL_ID},`);
// The module for `import("./locales/" + name)`, which lists each file's id, and perhaps its chunks after that.
const CONTEXT = /^(.*?)\/? (?:sync|lazy|lazy-once|eager|weak|async-weak) /;
const LISTED_ID = new RegExp(String.raw`^\[?${LITERAL_ID}`);

function idOf(written: string): string {
  if (written.startsWith('"')) return written.slice(1, -1);
  // Minifiers write 1000 as 1e3.
  return /^\d+e\d+$/.test(written) ? String(Number(written)) : written;
}

export const webpackData: DataHabits = {
  labelAfter(lead): ModuleLabel | undefined {
    const entry = TABLE_ENTRY.exec(lead);
    const id = entry ? idOf(entry[1]) : undefined;
    if (id) return id.startsWith(".") && isDataFile(id) ? { id, path: id } : { id };
    const path = HEADING.exec(lead)?.[1];
    return path && isDataFile(path) ? { path } : undefined;
  },
  listedModule(source, value) {
    const folder = CONTEXT.exec(source)?.[1];
    const id = LISTED_ID.exec(value)?.[1];
    return folder && id ? { folder, id: idOf(id) } : undefined;
  },
  idLoadedBy(code) {
    const call = REQUIRE.exec(code) ?? IMPORT.exec(code);
    return call ? idOf(call[1]) : undefined;
  },
};
