import { betterAuth, type BetterAuthOptions } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import type { Logger } from "pino";
import type { Auth } from "../access/access";
import type { Config } from "../config";
import type { PrismaClient } from "../generated/client";
import { originOf } from "../http/origin";
import { notFound } from "../http/problem";
import { SIGN_IN_PAGE, SignOnProvider } from "./sign-on-provider";
import { singleSignOnOptions } from "./single-sign-on";

/** better-auth answers nothing until its provider has, so sign-on gets an instance of its own over the same tables. */
export function createAuth(db: PrismaClient, config: Config, secret: string, log: Logger): Auth {
  const options = {
    secret,
    baseURL: config.publicUrl ?? "http://127.0.0.1",
    trustedOrigins: (request) => (request ? [originOf(request, config)] : []),
    database: prismaAdapter(db, { provider: "postgresql" }),
    // Accounts are made by our own routes, which check for a link that allows it.
    emailAndPassword: { enabled: config.hasPasswords, disableSignUp: true },
    advanced: { cookiePrefix: "chunkscope", useSecureCookies: config.publicUrl?.startsWith("https:") ?? false },
    rateLimit: { enabled: false },
    onAPIError: { errorURL: SIGN_IN_PAGE },
    telemetry: { enabled: false },
    logger: { disabled: true },
  } satisfies BetterAuthOptions;
  const auth = betterAuth(options);
  const provider =
    config.oidc && new SignOnProvider(config.oidc.issuer, { ...options, ...singleSignOnOptions(db, config.oidc) }, log);
  return {
    handle: (request) => auth.handler(request),
    signOn: (request) => provider?.handle(request) ?? Promise.reject(notFound("single sign-on on this server")),
    checkProvider: async () => provider?.check(),
    userIdOf: async (headers) => (await auth.api.getSession({ headers }))?.user.id ?? null,
    hashPassword: async (password) => (await auth.$context).password.hash(password),
  };
}
