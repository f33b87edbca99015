import * as z from "zod";
import type { Operation, ParamsOf } from "../../api/operation";
import { type OperationKey, type Operations, operations } from "../../api/operations/index";
import { decodeText } from "../../sourcemap/encoding";
import {
  authorizeBuild,
  authorizeProject,
  authorizeTeam,
  type BuildInProject,
  requireIdentity,
  requireMonitor,
} from "../access/authorize";
import { identify, type Principal } from "../access/principal";
import type { Project, Team } from "../generated/client";
import { originOf } from "../http/origin";
import { notFound, Problem, problemOf, problemResponse } from "../http/problem";
import { readBody } from "../http/read-body";
import { getRuntime, type Runtime } from "../services/runtime";

type Parsed<O, Part extends string> = O extends Record<Part, infer S extends z.ZodType> ? z.output<S> : undefined;
type Subject<K> = K extends `${string} /projects/{slug}${string}`
  ? { project: Project }
  : K extends `${string} /builds/{id}${string}`
    ? { build: BuildInProject }
    : K extends `${string} /teams/{team}${string}`
      ? { team: Team }
      : unknown;

export type Call<K extends OperationKey> = Subject<K> & {
  runtime: Runtime;
  request: Request;
  principal: Principal;
  origin: string;
  params: ParamsOf<K>;
  query: Parsed<Operations[K], "query">;
  body: Parsed<Operations[K], "body">;
};

type Answer<K extends OperationKey> =
  Response | (Operations[K] extends { response: infer S extends z.ZodType } ? z.output<S> : void);
type NextHandler = (
  request: Request,
  context: { params: Promise<Record<string, string | string[]> | undefined> },
) => Promise<Response>;

const LARGEST_JSON_BODY = 32e6;
const LARGEST_PUBLIC_BODY = 10_000;

/** A Next handler for one operation. It checks access and input as the operation declares, before `answer` runs. */
export function route<K extends OperationKey>(key: K, answer: (call: Call<K>) => Promise<Answer<K>>): NextHandler {
  const operation: Operation = operations[key];
  const respond: NextHandler = async (request, context) => {
    const runtime = getRuntime();
    try {
      const result = await answer(await admit(runtime, key, request, (await context.params) ?? {}));
      if (result instanceof Response) return result;
      return result === undefined
        ? new Response(null, { status: 204 })
        : Response.json(result, { status: operation.status ?? 200 });
    } catch (error) {
      runtime.health.noteFailure(error);
      const problem = problemOf(error);
      // Health logs its own causes.
      if (problem.status >= 500 && !request.signal.aborted && key !== "GET /health")
        runtime.log.error({ err: error, operation: key }, "a request failed");
      return problemResponse(problem);
    }
  };
  return async (request, context) => {
    const started = performance.now();
    const response = await respond(request, context);
    const { log, metrics } = getRuntime();
    const [ms, { status }] = [performance.now() - started, response];
    metrics.requestSeconds.observe({ operation: key, status }, ms / 1000);
    // Never the address itself, which may hold a secret or a private file's name.
    log[request.method === "GET" ? "debug" : "info"](
      { operation: key, status, ms: Math.round(ms) },
      "answered a request",
    );
    return response;
  };
}

/** Finds out who is calling and about what, and refuses a call that they may not make or that is not valid. */
async function admit<K extends OperationKey>(
  runtime: Runtime,
  key: K,
  request: Request,
  segments: Record<string, string | string[]>,
): Promise<Call<K>> {
  const operation: Operation = operations[key];
  const params = Object.fromEntries(Object.entries(segments).map(([name, value]) => [name, [value].flat().join("/")]));
  // A monitor's token would be looked up in the very database that it asks about.
  const principal: Principal = key === "GET /health" ? { kind: "stranger" } : await identify(runtime, request);
  if (key !== "GET /health") await runtime.rateLimits.countRequest(principal, request);
  const subject = await authorize(runtime, principal, key, params);

  const searchParams = [...new URL(request.url).searchParams].filter(([, value]) => value !== "");
  const query = operation.query && parse(operation.query, Object.fromEntries(searchParams), "parameter");
  const largestBody = operation.access === "public" ? LARGEST_PUBLIC_BODY : LARGEST_JSON_BODY;
  const body = operation.body && parse(operation.body, await readJson(request, largestBody), "field");
  const origin = originOf(request, runtime.config);
  return { ...subject, runtime, request, principal, origin, params, query, body } as Call<K>;
}

async function authorize(
  runtime: Runtime,
  principal: Principal,
  key: OperationKey,
  params: Record<string, string>,
): Promise<object> {
  const { access }: Operation = operations[key];
  if (access !== "public") requireIdentity(principal, key.includes(" /builds/{id}"));
  if (access === "monitor") requireMonitor(principal);
  if (Object.values(params).some((value) => value.includes("\0"))) throw notFound("such thing");
  if (access === "public" || access === "identified" || access === "monitor") return {};
  if (key.includes(" /projects/{slug}"))
    return { project: await authorizeProject(runtime, principal, params.slug, access) };
  if (key.includes(" /builds/{id}")) return { build: await authorizeBuild(runtime, principal, params.id, access) };
  if (key.includes(" /teams/{team}")) return { team: await authorizeTeam(runtime, principal, params.team, access) };
  throw new Error(`${key} needs a permission but names nothing to have it on.`);
}

function parse(schema: z.ZodType, value: unknown, noun: string): unknown {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) =>
    path.length ? `The ${noun} ${path.join(".")} is not valid: ${message}.` : `${message}.`,
  );
  throw new Problem(400, causes.slice(0, 5).join(" "));
}

async function readJson(request: Request, limit: number): Promise<unknown> {
  const body = await readBody(request, limit);
  try {
    return JSON.parse(decodeText(body));
  } catch {
    throw new Problem(400, "The body is not valid JSON.");
  }
}
