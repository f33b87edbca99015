import fs from "node:fs";
import { BlobReader, TextWriter, ZipReader } from "@zip.js/zip.js";
import { transform } from "esbuild";
import { expect, test } from "vitest";
import { nodeHost } from "@/lib/node/host";
import { bundleOf, chunk, type Contents, readerOf } from "@/test/support/fixtures";
import { Inspector } from "./inspector";

const inspectorOf = async (contents: Contents) => new Inspector(await readerOf(contents), nodeHost);
const minified = (source: string, options: object = {}) =>
  transform(source, { minify: true, charset: "utf8", sourcemap: true, sourcefile: "src/app.js", ...options });

test("minified code is formatted by default, and other code is left alone", async () => {
  const text = `"${"long ".repeat(40)}"`;
  const code = `function f(a){for(let i=0;i<a;i++){g(i,{b:1,c:2},";{");h(/[;{]/,i,i,i)}if(a){return 1}else throw ${text}}f(1);`;
  const inspector = await inspectorOf(chunk("a.js", ["a.js", code]));
  expect((await inspector.page("a.js", 0)).text.split("\n").slice(0, -1)).toEqual([
    "function f(a){",
    "  for(let i=0;i<a;i++){",
    '    g(i,{b:1,c:2},";{");',
    "    h(/[;{]/,i,i,i)",
    "  }",
    `  if(a){return 1}else throw ${text}`,
    "}",
    "f(1);",
  ]);
  expect((await inspector.page("a.js", 0, false)).text).toContain(code);
  expect((await (await inspectorOf(chunk("a.js", ["a.js", "if(a){b();c()}"]))).page("a.js", 0)).isFormatted).toBe(
    false,
  );
});

test("a style sheet gets a row for each declaration", async () => {
  const code = `a,b{background:url(//a.test/a;b.png);content:"${"}".repeat(150)}"}i{top:0}`;
  const { text } = await (await inspectorOf(chunk("a.css", ["a.css", code]))).page("a.css", 0);
  expect(text.split("\n").slice(0, 5)).toEqual([
    "a,b{",
    "  background:url(//a.test/a;b.png);",
    `  content:"${"}".repeat(150)}"`,
    "}",
    "i{top:0}",
  ]);
});

test("formatted pages of a real file keep every byte and mapping in its place, in whatever order they are asked for", async () => {
  const lodash = fs.readFileSync("node_modules/lodash/lodash.js", "utf8");
  const { code, map } = await minified(`globalThis.a = "größe 😀";\n${lodash}\n${lodash}`);
  const bytes = Buffer.from(code);
  const [forwards, backwards] = await Promise.all([1, 2].map(() => inspectorOf({ "a.js": code, "a.js.map": map })));
  const { count } = await forwards.page("a.js", 0);
  expect(count).toBeGreaterThan(2);
  const last = await backwards.page("a.js", count - 1);

  let shown = "";
  for (let index = 0; index < count; index++) {
    const [page, raw] = [await forwards.page("a.js", index), await forwards.page("a.js", index, false)];
    const rows = page.text.split("\n");
    const bare = rows.map((row, each) => row.slice(page.indents[each]));
    expect(rows.length).toBeGreaterThan(4 * raw.offsets.length);
    expect(bare.filter((row, each) => bytes.indexOf(row, page.offsets[each]) !== page.offsets[each])).toEqual([]);
    const textByMapping = ({ spans, text }: typeof page) => {
      const [all, found] = [text.split("\n"), new Map<string, string>()];
      for (const { row, start, end, offset, line, column } of spans) {
        const key = `${offset} ${line}:${column}`;
        found.set(key, (found.get(key) ?? "") + all[row].slice(start, end));
      }
      return JSON.stringify([...found]);
    };
    expect(textByMapping(page)).toBe(textByMapping(raw));
    shown += bare.join("");
  }
  expect(shown).toBe(code.replaceAll("\n", ""));
  expect((await forwards.page("a.js", count - 1)).text).toBe(last.text);
});

test("a folder gives text to the sources that lack it, unless it has changed since", async () => {
  const source = fs.readFileSync("node_modules/dayjs/esm/index.js", "utf8");
  const { code, map } = await minified(source, { sourcesContent: false });
  const inspector = await inspectorOf({ "a.js": code, "a.js.map": map });
  const add = (path: string, text: string) => inspector.addSources("a.js", [{ path, blob: new Blob([text]) }]);
  expect(await add("test/app.js", source)).toEqual({ added: [], changed: [], missing: ["src/app.js"] });
  expect(await add("src/app.js", `// A new line.\n${source}`)).toMatchObject({ changed: ["src/app.js"] });
  expect((await inspector.original("a.js", 0))?.text).toBeNull();
  expect(await add("shop/src/app.js", `\ufeff${source.replaceAll("\n", "\r\n")}`)).toMatchObject({
    added: ["src/app.js"],
  });
  expect((await inspector.original("a.js", 0))?.text).toBe(source.replaceAll("\n", "\r\n"));
  expect((await inspector.health("a.js"))?.sourcesWithoutText).toEqual([]);
});

test("an empty text counts as missing", async () => {
  const inspector = await inspectorOf(chunk("a.js", ["src/a.js", "a();", ""], ["src/b.js", "b();"]));
  expect(await inspector.health("a.js")).toMatchObject({
    sourcesWithoutText: ["src/a.js"],
    outsideOriginal: { count: 0 },
  });
});

test("the zip of sources has each text once, at a path inside it", async () => {
  const { code, map } = bundleOf(
    ["../src/a.js", "a();"],
    ["src/A.js", "b();"],
    ["src/a.js?raw", "a();"],
    ["src/none.js", "c();", ""],
    ["virtual:x/../../../etc/d.js", "d();"],
  );
  const zip = await (await inspectorOf({ "a.js": code, "a.js.map": map })).zipSources("a.js");
  const texts: Record<string, string> = {};
  for (const entry of await new ZipReader(new BlobReader(zip)).getEntries())
    if (!entry.directory) texts[entry.filename] = await entry.getData(new TextWriter());
  expect(Object.values(texts)).toEqual(["a();", "b();", "d();"]);
  expect(Object.keys(texts)).toEqual(["src/a.js", "src/A (2).js", expect.stringMatching(/^[\w/]*etc\/d\.js$/)]);
});
