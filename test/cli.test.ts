import fs from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { bundleOf, codeOf, sizesOf } from "./support/fixtures";
import { archiveOf, cli, cliJson } from "./support/server";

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

test("analyze loads neither Next nor Prisma", async () => {
  const { stderr } = await cli(["analyze", `${root}/dist`], { env: { NODE_DEBUG: "esm" } });
  expect(stderr).toMatch(/dist\/cli\.js/);
  expect(stderr).not.toMatch(/node_modules\/(next|@prisma|pg)\//);
});
