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
  expect(kindOf("stats.json", text)).toBe("other-manifest");
});
