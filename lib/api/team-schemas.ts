import * as z from "zod";
import { newAccount, permissions, slug, text, time } from "./schemas";
import { count } from "./size-schemas";

export const role = z.enum(["owner", "member", "viewer"]);

export const newTeam = z.object({ slug, name: text(100).optional() });
export type NewTeam = z.output<typeof newTeam>;

export const teamInfo = z.object({ slug: z.string(), name: z.string(), permissions }).meta({ id: "Team" });
export type TeamInfo = z.output<typeof teamInfo>;

export const memberInfo = z.object({ id: z.string(), name: z.string(), email: z.string(), role });
export type MemberInfo = z.output<typeof memberInfo>;

export const newInvitation = z.object({ role, note: text(100).optional().describe("Whom it is for.") });
export type NewInvitation = z.output<typeof newInvitation>;

export const invitationInfo = z.object({ id: z.string(), role, note: z.string().nullable(), expiresAt: time });
export type InvitationInfo = z.output<typeof invitationInfo>;

export const acceptance = z.object({
  token: text(),
  account: newAccount.omit({ token: true }).optional().describe("For someone who is not signed in."),
});
export type Acceptance = z.output<typeof acceptance>;

export const newShare = z.object({
  base: text().optional().describe("A build of the same team to compare with. The link opens it too."),
  withSources: z.boolean().default(false),
  expiresAt: time.optional(),
});
export type NewShare = z.output<typeof newShare>;

export const shareInfo = z.object({
  id: z.string(),
  build: z.string(),
  base: z.string().nullable(),
  withSources: z.boolean(),
  createdAt: time,
  expiresAt: time.nullable(),
});
export type ShareInfo = z.output<typeof shareInfo>;

export const storageUse = z.object({
  builds: count,
  uploadedBytes: count.describe("All files of all builds, as uploaded."),
  storedBytes: count.describe("Each content once and compressed, and the reports."),
});
export type StorageUse = z.output<typeof storageUse>;
