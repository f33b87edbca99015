import { expect, test } from "vitest";
import { reportOf } from "@/test/support/fixtures";
import { siteOf } from "@/test/support/two-targets";
import { budgetedTargets, checkPolicy } from "./check-policy";
import { diff } from "./diff";
import { type Policy, policySchema } from "./policy";

const faultsOf = (config: unknown) =>
  policySchema.safeParse(config).error?.issues.map(({ path, message }) => `${path.join(".")}: ${message}`) ?? [];
const withBudget = (fields: object) => ({ budgets: [{ type: "total", max: 1, ...fields }] });

test.each<[unknown, string]>([
  [withBudget({ max: "1,5 kB" }), 'budgets.0.max: write a size like "150 kB"'],
  [withBudget({ max: -1 }), 'budgets.0.max: write a size like "150 kB"'],
  [withBudget({ maxGrowth: "two %" }), 'budgets.0.maxGrowth: write a size like "5 kB" or a share like "2%"'],
  [withBudget({ metric: "raw" }), 'budgets.0.metric: write one of "gzip", "bytes"'],
  [
    withBudget({ limit: 1 }),
    'budgets.0: there is no field "limit"; the fields are type, target, match, metric, max and',
  ],
  [{ budgets: {} }, 'budgets: write a list like [{ "type": "initial", "max": "150 kB" }]'],
  [{ failOn: ["duplicates"] }, 'failOn.0: there is no finding code "duplicates"; write "error", "warning" or one of '],
])("the config %j is told what to write", (config, advice) => {
  expect(faultsOf(config)).toEqual([expect.stringContaining(advice)]);
});

test("no wrong value in any field gets the schema library's own words", () => {
  const wrong = [null, true, -1, "", "a\nb", "x".repeat(400), [], [null], {}, Array(600).fill("error")];
  const configs = wrong.flatMap((value) => [
    value,
    ...["budgets", "bannedPackages", "failOn"].flatMap((field) => [{ [field]: value }, { [field]: [value] }]),
    ...["type", "target", "match", "metric", "max", "maxGrowth"].map((field) => withBudget({ [field]: value })),
  ]);
  const faults = configs.flatMap(faultsOf);
  expect(faults.length).toBeGreaterThan(100);
  expect(faults.filter((fault) => /Invalid|Too (big|small)|Unrecognized|expected|pattern/.test(fault))).toEqual([]);
});

test("a budget holds its own target, whichever one is shown", async () => {
  const checked = async (target: string) => {
    const [base, report] = [await reportOf(siteOf(), { target }), await reportOf(siteOf({ server: 9000 }), { target })];
    return { report, diff: diff(base, report), explainer: null };
  };
  const [browser, server] = [await checked("browser"), await checked("server")];
  const policy: Policy = {
    budgets: [
      { type: "total", metric: "bytes", max: "2 kB", maxGrowth: 0 },
      { type: "total", metric: "bytes", maxGrowth: "1 kB", target: "server" },
      { type: "total", max: 1, target: "ios" },
    ],
  };
  expect(budgetedTargets(policy, browser.report)).toEqual(["browser", "server"]);
  for (const result of [checkPolicy(policy, browser, [server]), checkPolicy(policy, server, [browser])]) {
    expect(result).toMatchObject({
      breaches: [
        { rule: "budget", message: expect.stringMatching(/^The total size \(server\) grew by 4\.00 kB.* db /) },
      ],
      unchecked: ["The total budget is for the target ios, which this build lacks. It has browser and server."],
    });
  }
  expect(checkPolicy({ bannedPackages: ["db"] }, browser, [server]).breaches).toEqual([]);
  expect(checkPolicy({ bannedPackages: ["db"] }, server, [browser]).breaches).toHaveLength(1);
});
