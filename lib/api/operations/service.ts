import * as z from "zod";
import type { Operation } from "../operation";
import { newAccount, sessionInfo } from "../schemas";

const group = "Service";

export const serviceOperations = {
  "GET /health": {
    group,
    summary: "Whether uploads can be taken",
    description:
      "200 when they can. 503, with the cause, while the server is starting, its disk is full, or it cannot write to its database or bucket.",
    access: "public",
    response: z.object({ status: z.literal("ok") }),
  },
  "GET /live": {
    group,
    summary: "Whether the process is alive",
    description: "Always 200, from the moment that it listens. It needs neither the database nor the bucket.",
    access: "public",
    response: z.object({ status: z.literal("ok") }),
  },
  "GET /openapi.json": {
    group,
    summary: "This API as an OpenAPI document",
    access: "public",
    rawResponse: "application/json",
  },
  "GET /metrics": {
    group,
    summary: "Prometheus metrics",
    description: "For the admin token, or CHUNKSCOPE_METRICS_TOKEN.",
    access: "monitor",
    rawResponse: "text/plain",
  },
  "GET /session": { group, summary: "Who is signed in", access: "public", response: sessionInfo },
  "POST /setup": {
    group,
    summary: "Create the owner, with the token that the first start printed",
    access: "public",
    body: newAccount,
  },
} as const satisfies Record<string, Operation>;
