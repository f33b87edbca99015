import { betterAuth } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import type { Auth } from "../access/access";
import type { Config } from "../config";
import type { PrismaClient } from "../generated/client";
import { originOf } from "../http/origin";
import { singleSignOnOptions } from "./single-sign-on";

export function createAuth(db: PrismaClient, config: Config, secret: string): Auth {
  const auth = betterAuth({
    secret,
    baseURL: config.publicUrl ?? "http://127.0.0.1",
    trustedOrigins: (request) => (request ? [originOf(request, config)] : []),
    database: prismaAdapter(db, { provider: "postgresql" }),
    // Accounts are made by our own routes, which check for a link that allows it.
    emailAndPassword: { enabled: true, disableSignUp: true },
    advanced: { cookiePrefix: "chunkscope", useSecureCookies: config.publicUrl?.startsWith("https:") ?? false },
    rateLimit: { enabled: false },
    onAPIError: { errorURL: "/sign-in" },
    ...(config.oidc && singleSignOnOptions(db, config.oidc)),
    telemetry: { enabled: false },
    logger: { disabled: true },
  });
  return {
    handle: (request) => auth.handler(request),
    userIdOf: async (headers) => (await auth.api.getSession({ headers }))?.user.id ?? null,
    hashPassword: async (password) => (await auth.$context).password.hash(password),
  };
}
