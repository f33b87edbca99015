import { expect, test } from "vitest";
import { jsonTextOf } from "../formats/json-document";
import { manifestKindOf } from "./manifest-kind";

const kindOf = (path: string, text: string) => manifestKindOf(path, jsonTextOf(Buffer.from(text)))?.kind ?? null;

test.each(["", "\r\n", "> shop@1.0.0 build\nnpm error code 1\n"])(
  "a manifest left as %j is known by its name",
  (text) => {
    expect(kindOf("stats.json", text)).toBe("webpack-stats");
    expect(kindOf("dist/.vite/manifest.json", text)).toBe("vite-manifest");
    expect(kindOf("mf-stats.json", text)).toBe("federation-manifest");
    expect(kindOf("manifest.json", text)).toBeNull();
  },
);

test.each(["[]", '{ "wins": 3 }'])("%s is not taken for webpack's because of its name", (text) => {
  expect(kindOf("stats.json", text)).toBeNull();
});

test("other tools' stats are known by the code files that they name, and stats that are cut off by their name", () => {
  expect(kindOf("loadable-stats.json", '{"main":["js/main.1a2b.js"]}')).toBe("other-manifest");
  expect(kindOf("assets-manifest.json", '{"hero":"sprites/hero.png"}')).toBeNull();
  expect(kindOf("stats.json", '{"hash":"1a2b","vers')).toBe("webpack-stats");
});
