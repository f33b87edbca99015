import type { NewToken, TokenInfo } from "../../api/schemas";
import type { Token } from "../generated/client";
import { notFound } from "../http/problem";
import { hashSecret, newSecret } from "../secrets";
import type { Runtime } from "./runtime";

/** A project, or with a null `projectId` a whole team. */
export type TokenHolder = Pick<Token, "teamId" | "projectId">;

// Lets secret scanners and people recognise a leaked token.
const TOKEN_PREFIX = "chunkscope_";

function describeToken({ id, name, scope, createdAt, lastUsedAt }: Token): TokenInfo {
  return { id, name, scope, createdAt: createdAt.toISOString(), lastUsedAt: lastUsedAt?.toISOString() ?? null };
}

export async function listTokens({ db }: Runtime, holder: TokenHolder): Promise<TokenInfo[]> {
  return (await db.token.findMany({ where: holder, orderBy: { createdAt: "desc" } })).map(describeToken);
}

export async function createToken(
  { db }: Runtime,
  holder: TokenHolder,
  { name, scope }: NewToken,
): Promise<TokenInfo & { token: string }> {
  const token = newSecret(TOKEN_PREFIX);
  return {
    ...describeToken(await db.token.create({ data: { ...holder, name, scope, hash: hashSecret(token) } })),
    token,
  };
}

export async function revokeToken({ db }: Runtime, holder: TokenHolder, id: string): Promise<void> {
  const { count } = await db.token.deleteMany({ where: { ...holder, id } });
  if (!count) throw notFound("such token");
}
