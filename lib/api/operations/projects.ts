import * as z from "zod";
import type { Operation } from "../operation";
import { deletionQuery, newProject, newToken, pageOf, projectInfo, projectSettings, tokenInfo } from "../schemas";
import { storageUse } from "../team-schemas";

const group = "Projects";

export const projectOperations = {
  "GET /projects": { group, summary: "List projects", access: "identified", response: pageOf(projectInfo) },
  "POST /projects": {
    group,
    summary: "Create a project",
    access: "identified",
    body: newProject,
    response: projectInfo,
    status: 201,
  },
  "GET /projects/{slug}": { group, summary: "Get a project", access: "read", response: projectInfo },
  "PATCH /projects/{slug}": {
    group,
    summary: "Change a project's settings",
    access: "manage",
    body: projectSettings,
    response: projectInfo,
  },
  "DELETE /projects/{slug}": {
    group,
    summary: "Delete a project and all its builds",
    access: "own",
    query: deletionQuery,
  },
  "GET /projects/{slug}/storage": {
    group,
    summary: "How much a project stores",
    access: "manage",
    response: storageUse,
  },
  "GET /projects/{slug}/tokens": {
    group,
    summary: "List a project's tokens",
    access: "manage",
    response: pageOf(tokenInfo),
  },
  "POST /projects/{slug}/tokens": {
    group,
    summary: "Create a token",
    description: "The token itself is in this answer and is never shown again.",
    access: "manage",
    body: newToken,
    response: tokenInfo.extend({ token: z.string() }),
    status: 201,
  },
  "DELETE /projects/{slug}/tokens/{tokenId}": { group, summary: "Revoke a token", access: "manage" },
} as const satisfies Record<string, Operation>;
