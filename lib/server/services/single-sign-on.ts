import type { BetterAuthOptions } from "better-auth";
import { APIError } from "better-auth/api";
import { genericOAuth } from "better-auth/plugins/generic-oauth";
import { INVITATION_COOKIE } from "../../api/sign-on";
import type { OidcConfig } from "../config";
import type { Invitation, PrismaClient, Team } from "../generated/client";
import { cookieIn } from "../http/cookies";
import { findInvitation, redeem } from "./invitations";
import { identityOf, refusalOf } from "./sign-on-identity";

export const discoveryUrlOf = (issuer: string): string => `${issuer}/.well-known/openid-configuration`;

/** The provider says who someone is. Whether they get an account is still up to an invitation, or the open team. */
export function singleSignOnOptions(
  db: PrismaClient,
  oidc: OidcConfig,
): Pick<BetterAuthOptions, "plugins" | "databaseHooks" | "account" | "user"> {
  const waysIn = async (headers: Headers | undefined): Promise<WaysIn> => ({
    invitation: await findInvitation(db, cookieIn(headers, INVITATION_COOKIE) ?? ""),
    openTeam: oidc.openTeam ? await db.team.findUnique({ where: { slug: oidc.openTeam } }) : null,
  });
  return {
    plugins: [
      genericOAuth({
        config: [
          {
            providerId: "oidc",
            discoveryUrl: discoveryUrlOf(oidc.issuer),
            clientId: oidc.clientId,
            clientSecret: oidc.clientSecret,
            authentication: "basic",
            scopes: ["openid", "email", "profile"],
            pkce: true,
            requireIdTokenVerification: true,
            mapProfileToUser: identityOf,
          },
        ],
      }),
    ],
    // It is asked at each sign-on and link, so the limit also holds for accounts that are older than it.
    user: { validateUserInfo: ({ user }) => refusalOf(user, oidc.domains) },
    // Nobody verifies the address of a password account, so only its signed-in owner may link it.
    account: { encryptOAuthTokens: true, accountLinking: { disableImplicitLinking: true, trustedProviders: ["oidc"] } },
    databaseHooks: {
      user: {
        create: {
          async before(_user, context) {
            const { invitation, openTeam } = await waysIn(context?.request?.headers);
            if (!invitation && !openTeam)
              throw new APIError("FORBIDDEN", { code: "not_invited", message: "not_invited" });
          },
          async after({ id: userId }, context) {
            const { invitation, openTeam } = await waysIn(context?.request?.headers);
            if (invitation) await redeem(db, invitation, userId);
            if (openTeam)
              await db.membership.createMany({
                data: { teamId: openTeam.id, userId, role: "viewer" },
                skipDuplicates: true,
              });
          },
        },
      },
    },
  };
}

interface WaysIn {
  invitation: Invitation | null;
  openTeam: Team | null;
}
