import { lab } from "d3";
import fc from "fast-check";
import { expect, test } from "vitest";
import { colourOf, OWN_CODE, PALETTE, type Tint } from "@/lib/client/colours";
import { tintsOf } from "@/lib/client/package-tints";
import { buildTree } from "@/lib/report/tree";
import { GROUPINGS } from "@/lib/report/tree-steps";
import { chunk, codeOf, reportOf } from "@/test/support/fixtures";
import { type Cell, cellAt, cellForFinger, layoutTreemap } from "./layout-treemap";

/** A difference in CIELAB that shows at a glance. About 2 is the least that can be seen at all. */
const CLEAR_DIFFERENCE = 12;
const SCREENS = [
  { width: 960, height: 720 },
  { width: 374, height: 430 },
];

// By chunk, the largest packages of real builds, in kB.
const PACKAGE_SETS: Record<string, Record<string, number>[]> = {
  Nuxt: [
    {
      "@vue/runtime-core": 58,
      "vue-router": 26,
      nuxt: 21,
      "@vue/reactivity": 18,
      unhead: 16,
      "@vue/runtime-dom": 10,
      hookable: 6,
      ofetch: 6,
      devalue: 5,
      "@vue/shared": 4,
      ufo: 4,
      "@unhead/vue": 2,
      h3: 1,
      unctx: 1,
      destr: 1,
    },
    { marked: 39 },
    { nuxt: 9, dayjs: 7, "lodash-es": 2 },
  ],
  Expo: [
    {
      "@expo-google-fonts/material-symbols": 977,
      "react-native": 774,
      "expo-router": 571,
      "@expo/vector-icons": 432,
      expo: 154,
      lodash: 151,
      "expo-symbols": 96,
      "@expo/ui": 89,
      "react-native-screens": 70,
      "@react-native/virtualized-lists": 56,
      "whatwg-url-minimum": 25,
      "expo-modules-core": 25,
      "whatwg-fetch": 14,
      "color-convert": 13,
      "expo-linking": 13,
      "expo-font": 13,
      "expo-asset": 12,
      react: 10,
    },
  ],
  "React with charts": [
    { "react-dom": 207, lodash: 70, semver: 38, react: 8, scheduler: 3, zustand: 1 },
    { marked: 61 },
    { "d3-shape": 12, "d3-color": 10, "d3-interpolate": 6, "d3-format": 5, "d3-array": 3, "d3-scale": 3, "d3-path": 2 },
    { "date-fns": 19 },
  ],
};

function reportWith(chunks: Record<string, number>[]) {
  const files = chunks.map((sizes, index) =>
    chunk(
      `${index}.js`,
      ...Object.entries(sizes).map(([name, size]): [string, string] => [
        `node_modules/${name}/${index}.js`,
        codeOf(size * 20),
      ]),
    ),
  );
  return reportOf(Object.assign({}, ...files));
}

function differenceOf(one: Tint, other: Tint) {
  const differences = (["light", "dark"] as const).flatMap((theme) =>
    (["cell", "mark"] as const).map((shade) => {
      const [a, b] = [one, other].map((tint) => lab(colourOf(tint, shade, theme)));
      return Math.hypot(a.l - b.l, a.a - b.a, a.b - b.b);
    }),
  );
  return Math.min(...differences);
}

const pairsOf = <T>(items: readonly T[]) => items.flatMap((a, index) => items.slice(index + 1).map((b) => [a, b]));

/** With no more between them than a chunk's frame and heading. */
const areNeighbours = (a: Cell<unknown>, b: Cell<unknown>) =>
  Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height) <= 24;

test("any two colours of packages, and that of own code, are easy to tell apart in both themes", () => {
  for (const [a, b] of pairsOf([...PALETTE, OWN_CODE])) expect(differenceOf(a, b)).toBeGreaterThan(CLEAR_DIFFERENCE);
});

test.each(Object.entries(PACKAGE_SETS))("large neighbours in a treemap of %s differ in colour", async (_, chunks) => {
  const report = await reportWith(chunks);
  const { ofPackage } = tintsOf(report);
  for (const grouping of GROUPINGS) {
    for (const screen of SCREENS) {
      const large = layoutTreemap(buildTree(report, report.files, grouping).root, ({ bytes }) => bytes, screen).filter(
        ({ node, width, height }) => node.kind === "package" && width * height > (screen.width * screen.height) / 100,
      );
      const neighbours = pairsOf(large).filter(([a, b]) => a.node.owner !== b.node.owner && areNeighbours(a, b));
      expect(neighbours.length).toBeGreaterThan(3);
      const alike = neighbours.filter(([a, b]) => ofPackage(a.node.owner) === ofPackage(b.node.owner));
      expect(alike.map((pair) => pair.map(({ node }) => node.owner))).toEqual([]);
    }
  }
});

test("whatever their names, a build's largest packages differ, and so do those that fill a small chunk", async () => {
  const names = fc.uniqueArray(fc.stringMatching(/^[a-z]{3,8}$/), { minLength: 36, maxLength: 36 });
  await fc.assert(
    fc.asyncProperty(names, async (all) => {
      const [main, small] = [all.slice(0, 30), all.slice(30)];
      const { ofPackage } = tintsOf(
        await reportWith([
          Object.fromEntries(main.map((name, rank) => [name, 40 - rank])),
          Object.fromEntries(small.map((name) => [name, 1])),
        ]),
      );
      expect(new Set(main.slice(0, PALETTE.length).map(ofPackage)).size).toBe(PALETTE.length);
      expect(new Set(small.map(ofPackage)).size).toBe(small.length);
    }),
    { numRuns: 20 },
  );
});

test("a tap among small cells means their group, where a click means the cell", () => {
  type Node = { size: number; children: Node[] };
  const group: Node = { size: 400, children: Array.from({ length: 400 }, () => ({ size: 1, children: [] })) };
  const cells = layoutTreemap<Node>({ size: 400, children: [group] }, ({ size }) => size, SCREENS[1]);
  expect(cellAt(cells, 100, 100)?.node.size).toBe(1);
  expect(cellForFinger(cells, 100, 100)?.node).toBe(group);
});
