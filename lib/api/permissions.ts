export const PERMISSIONS = ["status", "summary", "read", "sources", "upload", "manage", "own"] as const;

/**
 * What someone may do with a project. `status`: a build's status and totals. `summary`: how it differs from its baseline.
 * `read`: reports. `sources`: uploaded files and anything that quotes them. `upload`: add builds. `manage`: settings,
 * tokens, share links and deleting builds. `own`: delete projects, and run the team.
 */
export type Permission = (typeof PERMISSIONS)[number];
