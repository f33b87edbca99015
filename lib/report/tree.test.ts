import { expect, test } from "vitest";
import { chunk, codeOf, reportOf } from "@/test/support/fixtures";
import { searchTree } from "./search-tree";
import { buildTree, type TreeNode } from "./tree";
import { GROUPINGS } from "./tree-steps";

const report = await reportOf({
  ...chunk(
    "app.js",
    ["src/ui/deep/a.js", codeOf(10)],
    ["src", codeOf(15)],
    ["node_modules/x/i.js", codeOf(20)],
    ["node_modules/y/node_modules/x/i.js", codeOf(30)],
  ),
  "img/logo.png": "png",
});
const leavesOf = (node: TreeNode): TreeNode[] => (node.children.length ? node.children.flatMap(leavesOf) : [node]);

test.each(GROUPINGS)("grouped by %s, the leaves are the whole build and each has an id of its own", (grouping) => {
  const { root, byId } = buildTree(report, report.files, grouping);
  expect(leavesOf(root).reduce((sum, leaf) => sum + leaf.bytes, 0)).toBe(report.totals.bytes);
  for (const leaf of leavesOf(root)) expect(byId.get(leaf.id)).toBe(leaf);
});

test("a search gives the outermost matches", () => {
  const { root } = buildTree(report, report.files, "package");
  expect(searchTree(root, "X")?.hits.map((hit) => [hit.id, hit.bytes])).toEqual([["x", 50]]);
  expect(searchTree(root, "ui a.js")?.hits.map((hit) => hit.module?.path)).toEqual(["src/ui/deep/a.js"]);
});

test("a bundler's description of a module is one leaf, and a folder with a space in its name is a folder", async () => {
  const described = await reportOf(
    chunk(
      "app.js",
      ['webpack://app/external "@acme/ui/menu"', codeOf(10)],
      ["webpack://app/./my parts/a.js", codeOf(10)],
      ["webpack://app/./my parts/b.js", codeOf(10)],
    ),
  );
  const { root } = buildTree(described, described.files, "folder");
  expect(root.children.map(({ name, kind }) => `${kind} ${name}`)).toEqual(
    expect.arrayContaining(['module external "@acme/ui/menu"', "folder my parts"]),
  );
});
