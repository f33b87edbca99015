import * as z from "zod";
import type { Operation } from "../operation";
import { pageOf } from "../schemas";
import { newShare, shareInfo } from "../team-schemas";

const group = "Share links";

export const shareOperations = {
  "POST /builds/{id}/shares": {
    group,
    summary: "Create a share link",
    description: "The link is shown in this answer only.",
    access: "manage",
    body: newShare,
    response: shareInfo.extend({ url: z.string() }),
    status: 201,
  },
  "GET /projects/{slug}/shares": {
    group,
    summary: "List the share links that open a project's builds",
    access: "manage",
    response: pageOf(shareInfo),
  },
  "DELETE /projects/{slug}/shares/{shareId}": { group, summary: "Revoke a share link", access: "manage" },
} as const satisfies Record<string, Operation>;
