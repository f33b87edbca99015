import * as z from "zod";
import { hashSecret } from "../secrets";

type Claims = Record<string, unknown>;

const textOf = (claim: unknown): string => (typeof claim === "string" ? claim : "");
/** Some providers send it as a string. */
const isTrue = (claim: unknown): boolean => claim === true || claim === "true";
const isAddress = (claim: unknown): claim is string => z.email().safeParse(claim).success;

/** Who a provider's claims describe. An account needs an address, so someone without one gets a stand-in. */
export function identityOf(claims: Claims): { name: string; email: string; emailVerified: boolean } {
  const given = textOf(claims.email);
  // Entra ID gives someone without a mailbox only a user name, which looks like an address.
  const standIn =
    [claims.preferred_username, claims.upn].find(isAddress) ??
    `${hashSecret(String(claims.sub)).slice(0, 16)}@sign-on.invalid`;
  return {
    name: textOf(claims.name) || given || textOf(claims.preferred_username) || standIn,
    email: given || standIn,
    // Entra ID has no `email_verified`. Its `xms_edov` says that the owner of the address's domain is verified.
    emailVerified: given !== "" && isTrue(claims.email_verified ?? claims.xms_edov),
  };
}

/** Why someone may not sign on, if sign-on is limited to these domains. */
export function refusalOf(
  { email = "", emailVerified }: { email?: string; emailVerified?: boolean },
  domains: readonly string[],
): { error: string; errorDescription: string } | undefined {
  if (!domains.length) return undefined;
  const domain = email.slice(email.lastIndexOf("@") + 1).toLowerCase();
  if (!domains.includes(domain))
    return { error: "domain_not_allowed", errorDescription: `${domain} is not in CHUNKSCOPE_OIDC_DOMAINS` };
  if (!emailVerified)
    return {
      error: "address_not_verified",
      errorDescription: "the provider does not say that the address is verified",
    };
  return undefined;
}
