import fs from "node:fs";
import vm from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { damaged } from "./support/arbitrary-maps";
import { bytesOf, contentsOf, reportOf } from "./support/fixtures";
import { buildWithMetro, metroApp } from "./support/metro";
import { BUNDLE, framesOf, own, withoutInfo } from "./support/native";
import { cli, cliJson } from "./support/server";

describe("RAM bundles", () => {
  test.each(["indexed", "file"] as const)(
    "%s: a real crash resolves, and a log of real loads gives the startup modules",
    async (ram) => {
      const root = metroApp();
      const pieces = await contentsOf(await buildWithMetro(root, { ram: "file" }));
      const log: string[] = [];
      const context = vm.createContext({
        nativeRequire(id: number) {
          log.push(`12-18 20:13:01.110  4242 I ReactNativeJS: Loading RAM bundle module with ID: (${id})`);
          vm.runInContext(String(pieces[`js-modules/${id}.js`]), context, { filename: `${id}.js` });
        },
      });
      vm.runInContext(String(pieces[BUNDLE]), context);
      const stack = vm.runInContext("try { total([null]) } catch (error) { error.stack }", context);

      if (ram === "indexed") fs.rmSync(`${root}/out`, { recursive: true });
      const folder = await buildWithMetro(root, { ram });
      const contents = await contentsOf(folder);
      const report = await reportOf(contents);
      expect(withoutInfo(report)).toEqual([]);
      expect(
        report.files.some(({ ram: details, load }) =>
          ram === "indexed" ? details?.lazyModules === 5 : load === "async",
        ),
      ).toBe(true);
      expect(await framesOf(contents, stack)).toEqual(["price src/price.js:2", "total src/cart.js:3"]);
      fs.writeFileSync(`${root}/device.log`, log.join("\r\n"));
      expect((await cliJson(["startup-modules", folder, `${root}/device.log`])).map(own)).toEqual([
        "index.js",
        "src/cart.js",
        "src/price.js",
        "src/menu.json",
      ]);
      expect((await cli(["startup-modules", folder, `${root}/device.log`])).stdout).toMatch(/^module\.exports = \[/);
      if (ram === "indexed")
        await fc.assert(
          fc.asyncProperty(
            damaged(bytesOf(contents[BUNDLE]).subarray(0, 300)),
            async (head) => void (await reportOf({ ...contents, [BUNDLE]: head })),
          ),
        );
    },
  );
});
