import { codeAnalysis, savings, scenario, whatIf } from "../graph-schemas";
import type { Operation } from "../operation";
import { sizesQuery, targetQuery } from "../schemas";

const group = "Savings";
const description = "The first call parses the build's scripts, which takes about a second for each megabyte.";

export const savingsOperations = {
  "GET /builds/{id}/savings": {
    group,
    summary: "What to cut, and what each change would save",
    description,
    access: "read",
    query: targetQuery,
    response: savings,
  },
  "POST /builds/{id}/what-if": {
    group,
    summary: "Predict the sizes without some code, or with it loaded on demand",
    description,
    access: "read",
    query: sizesQuery,
    body: scenario,
    response: whatIf,
  },
  "GET /builds/{id}/graph": {
    group,
    summary: "The graph of declarations in the shipped code",
    description,
    access: "read",
    query: targetQuery,
    response: codeAnalysis,
  },
} as const satisfies Record<string, Operation>;
