import { expect, test } from "vitest";
import { codeOf, reportOf } from "@/test/support/fixtures";
import { diff } from "./diff";
import { summaryMarkdown } from "./markdown";

function siteOf(sizes: Record<string, number>) {
  const files = Object.entries(sizes).flatMap(([page, bytes]) => [
    [`${page}.html`, `<script src="${page}.js"></script>`],
    [`${page}.js`, codeOf(bytes).replace(/1/g, (_, at: number) => String((at * at * at) % 997).slice(-1))],
  ]);
  return reportOf(Object.fromEntries(files));
}

async function summaryOf(before: Record<string, number>, after: Record<string, number>) {
  const [base, report] = [await siteOf(before), await siteOf(after)];
  const commit = "0123456789abcdef";
  return summaryMarkdown({ title: "Shop", commit, report, diff: diff(base, report), breaches: [], unchecked: [] });
}

test("it names the commit, marks a route's growth although the total fell, and lists the routes that changed", async () => {
  const markdown = await summaryOf({ cart: 100, help: 100, old: 2000 }, { cart: 900, help: 100 });
  expect(markdown).toMatch(/^### 🔺 Shop at 0123456\n/);
  const routes = markdown.split("\n\n").find((part) => part.startsWith("| Route"));
  expect(routes?.split("\n").slice(2)).toEqual([
    expect.stringMatching(/old.* \| removed \| −/),
    expect.stringMatching(/cart.* \| \+/),
  ]);
});

test("a few bytes are no growth, and one route is no list", async () => {
  const markdown = await summaryOf({ cart: 100 }, { cart: 110 });
  expect(markdown).toMatch(/^### Shop/);
  expect(markdown).not.toContain("| Route");
});
