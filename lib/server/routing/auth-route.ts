import * as z from "zod";
import { notFound, Problem, problemOf, problemResponse } from "../http/problem";
import { readBody } from "../http/read-body";
import { requirePasswords } from "../services/accounts";
import { getRuntime } from "../services/runtime";

// Of better-auth's many routes, only those that the pages use are open.
const PASSWORD_PATHS = ["/api/auth/sign-in/email", "/api/auth/change-password"];
const SIGN_ON_PATHS = ["/api/auth/sign-in/social", "/api/auth/callback/oidc", "/api/auth/link-social"];
const OPEN_PATHS = [...PASSWORD_PATHS, ...SIGN_ON_PATHS, "/api/auth/sign-out"];
const LARGEST_BODY = 10_000;
const signInBody = z.object({ email: z.string() });

export async function answerAuth(request: Request): Promise<Response> {
  const { auth, config, rateLimits, log } = getRuntime();
  try {
    const { pathname } = new URL(request.url);
    if (!OPEN_PATHS.includes(pathname)) throw notFound("such route");
    if (PASSWORD_PATHS.includes(pathname)) requirePasswords(config);
    const answer = SIGN_ON_PATHS.includes(pathname) ? auth.signOn : auth.handle;
    if (request.method === "GET") return await answer(request);
    // Anything but JSON could come from another site's form, and would hide its address from the rate limit.
    if (request.headers.get("content-type")?.split(";")[0] !== "application/json") throw new Problem(415, "Send JSON.");
    const body = await readBody(request, LARGEST_BODY);
    const handle = (): Promise<Response> =>
      answer(new Request(request.url, { method: "POST", headers: request.headers, body }));
    if (pathname.endsWith("/sign-out")) return await handle();
    const email = signInBody.safeParse(await new Response(body).json().catch(() => null)).data?.email;
    // A success clears the account's failures, so only the route that checks its password may name it.
    return await rateLimits.guardSignIn(request, pathname.endsWith("/sign-in/email") ? email : undefined, handle);
  } catch (error) {
    const problem = problemOf(error);
    if (problem.status === 500) log.error({ err: error }, "a sign-in failed");
    return problemResponse(problem);
  }
}
