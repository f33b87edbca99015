import * as z from "zod";
import { listedBuild } from "../history-schemas";
import type { Operation } from "../operation";
import { report } from "../report-schemas";
import {
  buildFields,
  buildFilter,
  buildInfo,
  buildWithPermissions,
  contentHash,
  deletionQuery,
  flag,
  pageOf,
  sizesQuery,
} from "../schemas";
import { count } from "../size-schemas";

const group = "Builds";

export const buildOperations = {
  "POST /projects/{slug}/builds": {
    group,
    summary: "Upload a build",
    description:
      "The body is a tar.gz or zip of the bundler's output. The answer is 202 once it is safely stored. With `wait=true` it is 201 once the build is ready, or 422 if it failed. The same files with the same commit, branch, release and label give the same build, which takes the request and ancestors of the newest upload.",
    access: "upload",
    query: buildFields.extend({ wait: flag }),
    rawBody: ["application/gzip", "application/zip"],
    response: buildInfo,
    status: 202,
  },
  "POST /projects/{slug}/contents": {
    group,
    summary: "Ask which contents an upload must send",
    description:
      "The others can be left out of the archive, and named in an entry `.chunkscope-known.json`: an object of SHA-256 hashes by path. That upload answers 409 if one has gone meanwhile.",
    access: "upload",
    body: z.object({ hashes: z.array(contentHash) }),
    response: z.object({ missing: z.array(z.string()) }),
  },
  "GET /projects/{slug}/builds": {
    group,
    summary: "List builds, newest first",
    access: "read",
    query: buildFilter,
    response: pageOf(listedBuild),
  },
  "GET /builds/{id}": { group, summary: "Get a build", access: "status", response: buildWithPermissions },
  "DELETE /builds/{id}": {
    group,
    summary: "Delete a build",
    description: "409 while an environment points at it.",
    access: "manage",
    query: deletionQuery,
  },
  "POST /builds/{id}/retry": {
    group,
    summary: "Analyse a failed build again",
    access: "upload",
    response: buildInfo,
    status: 202,
  },
  "GET /builds/{id}/report": {
    group,
    summary: "Get a build's report",
    description: "409 until the build is ready.",
    access: "read",
    query: sizesQuery.extend({
      compact: flag.describe("With a `lazyGraph` in place of `asyncFiles` that would hold over a million paths."),
    }),
    response: report,
  },
  "GET /builds/{id}/files": {
    group,
    summary: "List the uploaded files",
    access: "read",
    response: pageOf(
      z.object({
        path: z.string(),
        size: count,
        hash: z.string().describe("SHA-256"),
        brotli: count.nullable().describe("For a file that ships, once a later job has measured it."),
      }),
    ),
  },
  "GET /builds/{id}/files/{path}": {
    group,
    summary: "Download an uploaded file",
    access: "sources",
    rawResponse: "application/octet-stream",
  },
} as const satisfies Record<string, Operation>;
