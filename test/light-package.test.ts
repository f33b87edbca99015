import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { sumOf } from "@/lib/util/collections";
import { ADMIN_TOKEN, cli, cliJson, type Server, startServer, tempFolder } from "./support/server";
import { siteOnDisk } from "./support/two-targets";

const run = promisify(execFile);
// Outside the project, so that none of its packages can be found.
const cwd = tempFolder();
const installed = path.join(cwd, "node_modules/chunkscope");
const bin = path.join(installed, "bin/chunkscope.mjs");
const npmEnv = {
  ...process.env,
  npm_config_cache: path.join(cwd, "cache"),
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
};

let server: Server;
beforeAll(async () => {
  server = await startServer();
  await run("npm", ["install", "--allow-remote=all", "--prefix", cwd, `${server.url}/cli.tgz`], { cwd, env: npmEnv });
});
afterAll(async () => {
  await server.dispose();
  fs.rmSync(cwd, { recursive: true, force: true });
});

const filesIn = (folder: string) => fs.readdirSync(folder, { recursive: true, encoding: "utf8" });

test("it is one package of under 6 MB", () => {
  expect(fs.readdirSync(`${cwd}/node_modules`).filter((name) => !name.startsWith("."))).toEqual(["chunkscope"]);
  expect(sumOf(filesIn(installed), (name) => fs.statSync(path.join(installed, name)).size)).toBeLessThan(6e6);
});

test("it has every command of the full package, and gives the same results", async () => {
  const [base, head] = [siteOnDisk(), siteOnDisk({ browser: 3000 })];
  expect(await cli(["--help"], { bin })).toEqual(await cli(["--help"]));
  const args = ["diff", base, head, "--html", path.join(cwd, "diff.html")];
  expect(await cliJson(args, { bin })).toEqual(await cliJson(args));
  await server.call("POST /projects", { body: { slug: "shop" } });
  const upload = ["upload", head, "--url", server.url, "--project", "shop"];
  expect((await cliJson(upload, { bin, env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN } })).status).toBe("ready");
  expect(await cli(["serve"], { bin })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/`serve` needs the full one.*npm pack/),
  });
});

test("all of its code loads with nothing else installed, and its exports are the full package's", async () => {
  const script = `
    import fs from "node:fs";
    const faults = [];
    for (const name of fs.readdirSync("node_modules/chunkscope/dist").filter((each) => /-[A-Z0-9]{8}\\.js$/.test(each)))
      await import("./node_modules/chunkscope/dist/" + name).catch((error) => faults.push(error.name));
    const names = [];
    for (const entry of ["", "/client", "/plugin"]) names.push(Object.keys(await import("chunkscope" + entry)));
    console.log(JSON.stringify({ faults, names }));`;
  const { stdout } = await run(process.execPath, ["--input-type=module", "-e", script], { cwd });
  const modules = [import("@/lib/exports"), import("@/lib/exports/client"), import("@/lib/exports/plugin")];
  const names = (await Promise.all(modules)).map((exported) => Object.keys(exported).sort());
  // The one fault is the explanation that stands in for the server's commands.
  expect(JSON.parse(stdout)).toEqual({ faults: ["InputError"], names });
  const { exports } = JSON.parse(fs.readFileSync(`${installed}/package.json`, "utf8"));
  expect(fs.existsSync(path.join(installed, exports["./plugin"].types))).toBe(true);
});

test("under npx, the server that it came from is the one that it uploads to", async () => {
  await server.call("POST /projects", { body: { slug: "recipe" } });
  const elsewhere = tempFolder();
  onTestFinished(() => fs.rmSync(elsewhere, { recursive: true }));
  const args = ["--yes", "--allow-remote=all", `${server.url}/cli.tgz`, "upload", siteOnDisk(), "--project=recipe"];
  const env = { ...npmEnv, CHUNKSCOPE_URL: "", CHUNKSCOPE_TOKEN: ADMIN_TOKEN };
  expect((await run("npx", [...args, "--no-wait"], { cwd: elsewhere, env })).stdout).toContain(`${server.url}/builds/`);
});

test("npx runs what the server has now, although the address and the version stay", async () => {
  const answer = await fetch(`${server.url}/cli.tgz`);
  const etag = answer.headers.get("etag") ?? "";
  expect(answer.headers.get("cache-control")).toBe("no-cache");
  expect((await fetch(answer.url, { headers: { "if-none-match": etag } })).status).toBe(304);

  let tarball = Buffer.from(await answer.arrayBuffer());
  const host = http.createServer((_, response) =>
    response.writeHead(200, { "cache-control": "no-cache" }).end(tarball),
  );
  await once(host.listen(0, "127.0.0.1"), "listening");
  const elsewhere = tempFolder();
  onTestFinished(() => (host.close(), fs.rmSync(elsewhere, { recursive: true })));
  const address = `http://127.0.0.1:${(host.address() as AddressInfo).port}/cli.tgz`;
  const npx = async () =>
    (await run("npx", ["--yes", "--allow-remote=all", address, "--version"], { cwd: elsewhere, env: npmEnv })).stdout;
  expect(await npx()).toMatch(/^\d/);

  execFileSync("tar", ["-xzf", "-"], { cwd: elsewhere, input: tarball });
  fs.writeFileSync(`${elsewhere}/package/dist/cli.js`, 'console.log("upgraded");');
  tarball = execFileSync("tar", ["-czf", "-", "package"], { cwd: elsewhere, maxBuffer: 1e8 });
  expect(await npx()).toBe("upgraded\n");
});
