// The proposals' cases from tc39/source-map-tests. Set ECMA426_TESTS to a checkout of it to run them.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { originalOf } from "@/lib/sourcemap/lookup";
import { readSourceMap } from "@/lib/sourcemap/read";
import { scopeTreeOf } from "@/lib/sourcemap/scopes";
import { validateSourceMap } from "@/lib/sourcemap/validate";

const root = process.env.ECMA426_TESTS;
// Some of the files have trailing commas, which JSON does not allow.
const textOf = (path: string) => fs.readFileSync(`${root}/${path}`, "utf8").replace(/,(?=\s*[}\]])/g, "");
const json = (path: string) => JSON.parse(textOf(path));

describe.runIf(root)("public cases", () => {
  test("range mappings", () => {
    const { resourceBasePath, tests } = json("range-mappings-proposal-tests.json");
    expect(tests.length).toBeGreaterThan(10);
    for (const { name, sourceMapFile, sourceMapIsValid, testActions = [] } of tests) {
      const bytes = fs.readFileSync(`${root}/resources/${resourceBasePath}/${sourceMapFile}`);
      expect(validateSourceMap(bytes).valid, name).toBe(sourceMapIsValid);
      for (const action of testActions) {
        expect(
          originalOf(readSourceMap(bytes), { line: action.generatedLine, column: action.generatedColumn }),
          name,
        ).toMatchObject({ line: action.originalLine, column: action.originalColumn });
      }
    }
  });

  test.each(["scopes", "debug-id"])("%s", (proposal) => {
    const names = fs.readdirSync(`${root}/decoding/${proposal}`).filter((name) => name.endsWith(".map"));
    expect(names.length).toBeGreaterThan(3);
    for (const name of names) {
      const map = readSourceMap(Buffer.from(textOf(`decoding/${proposal}/${name}`)));
      const golden = json(`decoding/${proposal}/${name}.golden`);
      if (proposal === "debug-id") expect(map.debugId, name).toBe(golden.debugId ?? null);
      else
        expect(map.sources.map(scopeTreeOf), name).toEqual(
          golden.sources.map((source: { scope?: object }) => source.scope ?? null),
        );
    }
  });
});
