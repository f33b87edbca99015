import * as z from "zod";
import type { Operation } from "../operation";
import { newToken, pageOf, tokenInfo } from "../schemas";
import { acceptance, invitationInfo, memberInfo, newInvitation, newTeam, role, teamInfo } from "../team-schemas";

const group = "Teams";

export const teamOperations = {
  "GET /teams": { group, summary: "List your teams", access: "identified", response: pageOf(teamInfo) },
  "POST /teams": {
    group,
    summary: "Create a team",
    description: "For the admin token, or the owner of another team.",
    access: "identified",
    body: newTeam,
    response: teamInfo,
    status: 201,
  },
  "GET /teams/{team}/members": { group, summary: "List members", access: "manage", response: pageOf(memberInfo) },
  "PUT /teams/{team}/members/{userId}": {
    group,
    summary: "Change a member's role",
    access: "own",
    body: z.object({ role }),
  },
  "DELETE /teams/{team}/members/{userId}": { group, summary: "Remove a member", access: "own" },
  "DELETE /accounts/{email}": {
    group,
    summary: "Delete an account",
    description:
      "For its holder, the admin token, or an owner of all its teams. 409 if a team with other members or with projects would have no owner.",
    access: "identified",
  },
  "GET /teams/{team}/invitations": {
    group,
    summary: "List open invitations",
    access: "own",
    response: pageOf(invitationInfo),
  },
  "POST /teams/{team}/invitations": {
    group,
    summary: "Create an invitation link",
    description: "It works once, within a week, and is shown in this answer only.",
    access: "own",
    body: newInvitation,
    response: invitationInfo.extend({ url: z.string() }),
    status: 201,
  },
  "DELETE /teams/{team}/invitations/{invitationId}": { group, summary: "Revoke an invitation", access: "own" },
  "POST /invitations/preview": {
    group,
    summary: "What an invitation is for",
    access: "public",
    body: acceptance.pick({ token: true }),
    response: z.object({ team: z.string(), role }),
  },
  "POST /invitations/accept": { group, summary: "Join a team", access: "public", body: acceptance },
  "GET /teams/{team}/tokens": { group, summary: "List a team's tokens", access: "own", response: pageOf(tokenInfo) },
  "POST /teams/{team}/tokens": {
    group,
    summary: "Create a token for all of a team's projects",
    access: "own",
    body: newToken,
    response: tokenInfo.extend({ token: z.string() }),
    status: 201,
  },
  "DELETE /teams/{team}/tokens/{tokenId}": { group, summary: "Revoke a team's token", access: "own" },
} as const satisfies Record<string, Operation>;
