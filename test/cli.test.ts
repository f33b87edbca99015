import fs from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { bundleOf, bytesOf, codeOf, sizesOf } from "./support/fixtures";
import { archiveOf, cli, cliJson } from "./support/server";
import { shopSite } from "./support/shop-site";

const { code, map } = bundleOf(["../src/\u001b[2Ja.js", codeOf(2000)], ["../node_modules/tiny/i.js", codeOf(500)]);
const root = writeFiles(scratchFolder("cli"), {
  "dist/app.js": `${code}\n//# sourceMappingURL=maps/x.map`,
  "dist/maps/x.map": JSON.stringify(map),
  "nosy/app.js": "a();\n//# sourceMappingURL=../secret.txt",
  "secret.txt": "secret",
});

test("a folder, a bundle and an archive give the same sizes", async () => {
  fs.writeFileSync(`${root}/build.tgz`, Buffer.from(await (await archiveOf(`${root}/dist`)).arrayBuffer()));
  for (const build of ["dist", "dist/app.js", "build.tgz"])
    expect(sizesOf(await cliJson(["analyze", `${root}/${build}`]))["node_modules/tiny/i.js"], build).toBe(500);
});

test("the table is readable, and names cannot drive the terminal", async () => {
  const { stdout } = await cli(["analyze", `${root}/dist`]);
  expect(stdout).toMatch(/500 B .* tiny/);
  expect(stdout).not.toContain("\u001b");
});

test("a diff lists the routes that changed, although the total did not", async () => {
  const [base, head] = (["admin", "cart"] as const).map((chartsIn) => {
    const contents = Object.entries(shopSite({ chartsIn })).map(([path, content]) => [path, bytesOf(content)]);
    return writeFiles(scratchFolder("cli"), Object.fromEntries(contents));
  });
  const routes = /^Initial load of.*\n([^]*?)\n\n/m.exec((await cli(["diff", base, head])).stdout)?.[1] ?? "";
  expect(routes.split("\n").sort()).toEqual([
    expect.stringMatching(/^admin\.html .* −/),
    expect.stringMatching(/^cart\.html .* \+/),
  ]);
});

test("the list of commands leads with analyze, and fits a terminal", async () => {
  const { stdout } = await cli(["--help"]);
  expect(stdout).toMatch(/^Commands:\n {2}analyze <build>/m);
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test("a map comment leads to maps only", async () => {
  expect((await cliJson(["analyze", `${root}/nosy/app.js`])).files).toHaveLength(1);
});

test.each([
  [["analyze", "no-such-folder"], "no-such-folder does not exist"],
  [["analyze", `${root}/secret.txt`], "secret.txt: There is no script"],
  [["analyze"], "missing required argument"],
  [["upload", root, "--url", "http://127.0.0.1:1", "--project", "p"], "CHUNKSCOPE_TOKEN"],
])("%j exits 2 and says why", async (args, cause) => {
  expect(await cli(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

// With --debug it runs as modules, and otherwise as the one script that starts sooner.
test.each([[[]], [["--debug"]]])("analyze %j loads neither Next nor Prisma", async (flags) => {
  const { stderr } = await cli(["analyze", `${root}/dist`, ...flags], { env: { NODE_DEBUG: "esm,module" } });
  expect(stderr).toMatch(/node:zlib/);
  expect(stderr).not.toMatch(/node_modules\/(next|@prisma|pg)\//);
});
