// Each build has the mark wherever it has code or text, and in no file's name.
import { afterAll, beforeAll, expect, test } from "vitest";
import type { BuildFile } from "@/lib/formats/build-file";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildWithEsbuild, buildWithWebpack, writeFiles } from "./support/bundlers";
import { chunk, filesOf } from "./support/fixtures";
import { buildWithMetro, canRunHermes, compileWithHermes, HERMES_COMPILERS, metroApp } from "./support/metro";
import { BUNDLE } from "./support/native";
import { type Server, startServer } from "./support/server";

const MARK = "xqzk";
const slug = "app";
let server: Server;
let base: string;

beforeAll(async () => {
  server = await startServer();
  await server.call("POST /projects", { body: { slug } });
  base = (await server.upload(slug, filesOf(chunk("main.js", ["src/main.js", "a=1;"])))).id;
});
afterAll(() => server.dispose());

/** All that a link can read of a build, by route. */
async function readThroughLink(id: string, withSources: boolean) {
  const { url } = await server.call("POST /builds/{id}/shares", { id, body: { base, withSources } });
  const cookie = (await fetch(url, { redirect: "manual" })).headers.get("set-cookie")?.split(";")[0] ?? "";
  const answers: Record<string, string> = {};
  const read = async (route: string, body?: object) => {
    const response = await server.fetch(`/builds/${route}`, {
      headers: { authorization: "", cookie, origin: server.url },
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    });
    const text = await response.text();
    expect(response.status, `${route}: ${text}`).toBe(200);
    return (answers[route.replace(id, "")] = text);
  };
  for (const part of ["", "/report", "/files", "/imports", "/graph", "/savings", `/diff?base=${base}`])
    await read(id + part);
  await read(`${base}/diff?base=${id}`);
  const paths: string[] = JSON.parse(answers["/report"]).files.flatMap(({ modules }: { modules: { path: string }[] }) =>
    modules.map(({ path }) => path),
  );
  for (const path of paths) await read(`${id}/why?of=${encodeURIComponent(path)}`);
  if (paths.length) await read(`${id}/what-if`, { remove: paths });
  return answers;
}

async function expectNoQuotes(build: string | BuildFile[]) {
  const { id } = await server.upload(slug, build);
  const answers = await readThroughLink(id, false);
  for (const [route, text] of Object.entries(answers))
    expect(text.match(new RegExp(`.{0,80}${MARK}.{0,40}`))?.[0], route).toBeUndefined();
  return { id, answers };
}

test("the findings of broken maps, manifests and scripts give places and no text", async () => {
  const broken = (name: string, map: string) => ({ [`${name}.js`]: "a();", [`${name}.js.map`]: map });
  const { answers } = await expectNoQuotes(
    filesOf({
      ...broken("unescaped", `{"version":3,"sources":["a.js"],"sourcesContent":["a("${MARK}")"],"mappings":"AAAA"}`),
      ...broken("escape", `{"version":3,"sources":["${MARK}\\x"],"mappings":"AAAA"}`),
      ...broken("page", `<p>${MARK}</p>`),
      ...broken(
        "section",
        `{"version":3,"sections":[{"offset":{"line":0,"column":0},"map":{"version":3,"sources":[${MARK}],"mappings":"AAAA"}}]}`,
      ),
      ".vite/manifest.json": `{"a.js":{"file":"page.js","isEntry":true} ${MARK}}`,
      ...chunk("unparsable.js", ["src/one.js", "a=1;"], ["src/two.js", `a(/${MARK}(/) ${MARK};`]),
    }),
  );
  const { findings } = JSON.parse(answers["/report"]);
  expect(findings.filter(({ code }: { code: string }) => code === "map-invalid")).toHaveLength(4);
  expect(answers["/savings"]).toMatch(/cannot be parsed at 1:\d+/);
});

test.each(["rspack", "esbuild"])(
  "import lines, declarations, data and data: modules from %s are hidden",
  async (bundler) => {
    const root = writeFiles(scratchFolder("shared"), {
      "src/main.js": `import { ${MARK}Recipe } from "./recipe.js"; import table from "./table.json";
      import "data:text/javascript,console.log('${MARK}')"; console.log(${MARK}Recipe, ${MARK}Recipe(), table);`,
      "src/recipe.js": `export function ${MARK}Recipe() { return "${MARK} of sugar"; }`,
      "src/table.json": JSON.stringify(Array.from({ length: 500 }, (_, index) => MARK + index)),
    });
    const { id } = await expectNoQuotes(
      await (bundler === "rspack" ? buildWithWebpack(bundler, root, {}) : buildWithEsbuild(root)),
    );
    expect((await readThroughLink(id, true))["/graph"]).toContain(MARK);
  },
);

test.runIf(canRunHermes)("the strings of bytecode keep their sizes and lose their text", async () => {
  const files = { "node_modules/tiny/index.js": `module.exports = () => ["${MARK.repeat(500)}", { ${MARK}: 1 }];` };
  const built = await buildWithMetro(metroApp(files), { minify: false });
  const { bytecode, composed } = compileWithHermes(HERMES_COMPILERS[0][0], `${built}/${BUNDLE}`);
  const { id, answers } = await expectNoQuotes(filesOf({ [BUNDLE]: bytecode, [`${BUNDLE}.map`]: composed }));
  expect(JSON.parse(answers["/report"]).files[0].hermes.largestStrings[0]).toEqual({ bytes: 2000, start: "" });
  expect(JSON.stringify(await server.call("GET /builds/{id}/report", { id }))).toContain(MARK);
});
