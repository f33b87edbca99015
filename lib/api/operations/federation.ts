import * as z from "zod";
import { federation, federationChange, federationChoices } from "../federation-schemas";
import type { Operation } from "../operation";
import { buildFields, environmentInfo, pageOf, slug, text } from "../schemas";

const group = "Module Federation";
const scope = buildFields.pick({ label: true }).extend({
  team: slug.optional().describe("Needed only if you can see apps of several teams."),
  remotes: text(4000).optional().describe("Comma-separated REMOTE=APP, to say which app a remote is."),
});
const environment = slug.optional().describe("Left out, the newest build on each default branch.");

export const federationOperations = {
  "GET /federation": {
    group,
    summary: "The graph of a team's apps, or of some builds",
    access: "identified",
    query: scope.extend({
      environment,
      builds: text(4000).optional().describe("Comma-separated ids, in place of an environment."),
    }),
    response: federation,
  },
  "GET /federation/diff": {
    group,
    summary: "What differs between two environments",
    access: "identified",
    query: scope.extend({ base: environment, head: environment }),
    response: pageOf(federationChange),
  },
  "GET /federation/choices": {
    group,
    summary: "The teams, environments and labels that have apps",
    access: "identified",
    response: federationChoices,
  },
  "GET /projects/{slug}/environments": {
    group,
    summary: "List a project's environments",
    access: "read",
    response: pageOf(environmentInfo),
  },
  "PUT /projects/{slug}/environments/{name}": {
    group,
    summary: "Point an environment at a build",
    description: "An environment holds one build for each label. An upload token can name only a build that it sent.",
    access: "upload",
    body: z.object({ build: text() }),
    response: environmentInfo,
  },
  "DELETE /projects/{slug}/environments/{name}": {
    group,
    summary: "Remove an environment from a project",
    access: "manage",
  },
} as const satisfies Record<string, Operation>;
