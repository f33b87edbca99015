import type { Config } from "../config";
import type { PrismaClient } from "../generated/client";

/** The team that the owner and the admin token start with. */
export const FIRST_TEAM = "default";

export interface Auth {
  /** Answers better-auth's own routes: sign-in, sign-out and the session. */
  handle(request: Request): Promise<Response>;
  /** Likewise for those that need the single sign-on provider. */
  signOn(request: Request): Promise<Response>;
  /** Logs what is wrong with that provider, if there is one. */
  checkProvider(): Promise<void>;
  userIdOf(headers: Headers): Promise<string | null>;
  hashPassword(password: string): Promise<string>;
}

/** The parts of a running server that tell who is asking, and what they may do. */
export interface Access {
  config: Config;
  db: PrismaClient;
  auth: Auth;
}
