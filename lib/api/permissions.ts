export const PERMISSIONS = ["summary", "read", "sources", "upload", "manage", "own"] as const;

/**
 * What someone may do with a project. `summary`: a build's status and totals. `read`: reports. `sources`: uploaded
 * files and anything that quotes them. `upload`: add builds. `manage`: settings and tokens. `own`: delete, and run the team.
 */
export type Permission = (typeof PERMISSIONS)[number];
